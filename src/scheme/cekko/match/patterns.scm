;;; Turning a pattern into tests and bindings.
;;;
;;; These macros pass continuations.  `bound` lists the pattern's variables so far, and `then` is a
;;; use of a macro that lacks its last operand, which will be the new `bound`.  Since `...` is a word
;;; of the patterns, the macros that look for it have `:::` as their own ellipsis.

(define-syntax resume
  (syntax-rules ()
    ((_ (keyword operand ...) bound) (keyword operand ... bound))))

;; The continuation that just evaluates `expression`.
(define-syntax finish
  (syntax-rules ()
    ((_ expression bound) expression)))

;; `new` if `atom` is a name that is not in `bound`, and otherwise `old`: as a pattern of
;; `syntax-rules`, only such a name matches any form.
(define-syntax if-new-name
  (syntax-rules ()
    ((_ atom bound new old)
     (let-syntax ((choose (syntax-rules bound ((_ atom yes no) yes) ((_ other yes no) no))))
       (choose (any form) new old)))))

;; Goes on with `then` if the variable `value` fits the pattern, or else evaluates `fail`.
(define-syntax try
  (syntax-rules ::: (_ ... ___ ..1 quote quasiquote ? = and or not $ set! get! ***)
    ((_ value _ bound then fail) (resume then bound))
    ((_ value () bound then fail) (if (null? value) (resume then bound) fail))
    ((_ value (quote datum) bound then fail) (if (equal? value 'datum) (resume then bound) fail))
    ((_ value (quasiquote template) bound then fail)
     (as-pattern template (try-next value then fail bound)))
    ((_ value (? test . patterns) bound then fail)
     (if (test value) (try value (and . patterns) bound then fail) fail))
    ((_ value (= procedure pattern) bound then fail)
     (let ((result (procedure value))) (try result pattern bound then fail)))
    ((_ value (and) bound then fail) (resume then bound))
    ((_ value (and pattern . patterns) bound then fail)
     (try value pattern bound (try-with value (and . patterns) then fail) fail))
    ((_ value (or . patterns) bound then fail)
     (names-in (or . patterns) bound () (try-either value patterns bound then fail)))
    ((_ value (not pattern :::) bound then fail)
     (if (or (try value pattern bound (finish #t) #f) :::) fail (resume then bound)))
    ((_ value ($ type . patterns) . state) (try-fields value type 0 patterns () . state))
    ((_ value (path *** leaf) . state) (try-search value path leaf . state))
    ((_ value ((set! name) . rest) . state)
     (try value (? pair? (= (setter-of set-car!) name) (_ . rest)) . state))
    ((_ value ((get! name) . rest) . state)
     (try value (? pair? (= (getter-of car) name) (_ . rest)) . state))
    ((_ value (first set! name) . state)
     (try value (? pair? (= (setter-of set-cdr!) name) (first . _)) . state))
    ((_ value (first get! name) . state)
     (try value (? pair? (= (getter-of cdr) name) (first . _)) . state))
    ((_ value (pattern ___ . tail) . state) (try value (pattern ... . tail) . state))
    ((_ value (pattern ..1 . tail) . state)
     (try value (and (pattern ... . tail) (? (longer-than 'tail))) . state))
    ((_ value (pattern ... . tail) bound then fail)
     (names-in pattern bound () (try-repeated value pattern tail bound then fail)))
    ((_ value (first . rest) bound then fail)
     (if (pair? value)
         (let ((head (car value)) (tail (cdr value)))
           (try head first bound (try-with tail rest then fail) fail))
         fail))
    ((_ value #(pattern :::) . state)
     (try value (? vector? (= vector->list (pattern :::))) . state))
    ((_ value ... . state) (syntax-error "match: ... must follow a pattern in a list"))
    ((_ value atom bound then fail)
     (if-new-name atom bound
                  (let ((atom value)) (resume then (atom . bound)))
                  (if (equal? value atom) (resume then bound) fail)))))

;; Turns the patterns of a record's fields into patterns of the record.
(define-syntax try-fields
  (syntax-rules (set! get!)
    ((_ value type index () (done ...) . state) (try value (? (instance-of type) done ...) . state))
    ((_ value type index ((set! name) . rest) (done ...) . state)
     (try-fields value type (+ index 1) rest
                 (done ... (= (setter-of (field-setter type index)) name)) . state))
    ((_ value type index ((get! name) . rest) (done ...) . state)
     (try-fields value type (+ index 1) rest
                 (done ... (= (getter-of (field-getter type index)) name)) . state))
    ((_ value type index (pattern . rest) (done ...) . state)
     (try-fields value type (+ index 1) rest
                 (done ... (= (field-getter type index) pattern)) . state))))

(define (instance-of type) (lambda (object) (%record? object type)))
(define (field-getter type index) (lambda (record) (%record-ref record type index 'match)))
(define (field-setter type index) (lambda (record new) (%record-set! record new type index 'match)))
(define (getter-of get) (lambda (object) (lambda () (get object))))
(define (setter-of set) (lambda (object) (lambda (new) (set object new))))

;; Looks for `leaf` in a tree, depth first, under lists whose heads fit `path`.
(define-syntax try-search
  (syntax-rules ()
    ((_ value path leaf bound then fail)
     (let ((found (search value
                          (lambda (head) (try head path bound (finish #t) #f))
                          (lambda (tree) (try tree leaf bound (finish #t) #f)))))
       (try found ((path (... ...)) . leaf) bound then fail)))))

;; A pair of the heads on the way and the leaf, or `#f`.
(define (search tree fits-path? fits-leaf?)
  (let descend ((tree tree) (heads '()))
    (cond ((fits-leaf? tree) (cons (reverse heads) tree))
          (else (and (pair? tree) (list? tree) (fits-path? (car tree))
                     (any (lambda (branch) (descend branch (cons (car tree) heads))) (cdr tree)))))))

;; `try` as a continuation that waits for `bound`.
(define-syntax try-with
  (syntax-rules ()
    ((_ value pattern then fail bound) (try value pattern bound then fail))))

;; `try` as a continuation that waits for the pattern.
(define-syntax try-next
  (syntax-rules ()
    ((_ value then fail bound pattern) (try value pattern bound then fail))))

;; A name that the fitting alternative lacks is `#f`.
(define-syntax try-either
  (syntax-rules ()
    ((_ value (pattern ...) bound then fail ((name temporary) ...))
     (let ((succeed (lambda (name ...) (resume then (name ... . bound))))
           (temporary #f) ...)
       (let ((found (or (try value pattern bound (gather (name ...) (temporary ...)) #f) ...)))
         (if found (apply succeed found) fail))))))

;; The list of the values of the names that are among `bound`, and of the defaults of the others.
(define-syntax gather
  (syntax-rules ()
    ((_ (name ...) (default ...) bound) (list (if-new-name name bound default name) ...))))

(define-syntax try-repeated
  (syntax-rules ()
    ((_ value pattern tail bound then fail ((name found) ...))
     (let repeat ((items value) (left (spare-pairs value 'tail)) (found '()) ...)
       (cond ((> left 0)
              (let ((item (car items)))
                (try item pattern bound
                     (finish (repeat (cdr items) (- left 1) (cons name found) ...))
                     fail)))
             ((< left 0) fail)
             (else (let ((name (reverse found)) ...)
                     (try items tail (name ... . bound) then fail))))))))

;; How many more pairs `items` has than the pattern `tail` asks for.
(define (spare-pairs items tail)
  (define (count-pairs chain ends?)
    (do ((chain chain (cdr chain))
         (count 0 (+ count 1)))
        ((or (not (pair? chain)) (ends? (car chain))) count)))
  (if (circular-list? items)
      -1
      (- (count-pairs items (lambda (item) #f))
         (count-pairs tail (lambda (word)
                             (memq word '(quote quasiquote ? = and or not $ set! get!)))))))

(define (longer-than tail)
  (lambda (items) (> (spare-pairs items tail) 0)))

;; Hands `then` the names that the pattern would add to `bound`, each with a temporary.
(define-syntax names-in
  (syntax-rules ::: (_ ... ___ ..1 quote quasiquote ? = and or not $ set! get! ***)
    ((_ ($ type . patterns) . state) (names-in patterns . state))
    ((_ (set! name) . state) (names-in name . state))
    ((_ (get! name) . state) (names-in name . state))
    ((_ (*** . rest) . state) (names-in rest . state))
    ((_ (quasiquote template) bound names then)
     (as-pattern template (names-in-next bound names then)))
    ((_ (quote datum) bound names then) (resume then names))
    ((_ (not . patterns) bound names then) (resume then names))
    ((_ (? test . patterns) . state) (names-in patterns . state))
    ((_ (= procedure pattern) . state) (names-in pattern . state))
    ((_ (and . patterns) . state) (names-in patterns . state))
    ((_ (or . patterns) . state) (names-in patterns . state))
    ((_ (... . rest) . state) (names-in rest . state))
    ((_ (___ . rest) . state) (names-in rest . state))
    ((_ (..1 . rest) . state) (names-in rest . state))
    ((_ (first . rest) bound names then) (names-in first bound names (names-with rest bound then)))
    ((_ #(pattern :::) . state) (names-in (pattern :::) . state))
    ((_ _ bound names then) (resume then names))
    ((_ atom bound ((name temporary) :::) then)
     (if-new-name atom (name ::: . bound)
                  (resume then ((atom fresh) (name temporary) :::))
                  (resume then ((name temporary) :::))))))

(define-syntax names-with
  (syntax-rules ()
    ((_ pattern bound then names) (names-in pattern bound names then))))

(define-syntax names-in-next
  (syntax-rules ()
    ((_ bound names then pattern) (names-in pattern bound names then))))

;; Hands `then` the pattern that a quasiquoted template stands for.
(define-syntax as-pattern
  (syntax-rules ::: (... unquote unquote-splicing)
    ((_ (unquote pattern) then) (resume then pattern))
    ((_ ((unquote-splicing pattern)) then) (resume then pattern))
    ((_ ((unquote-splicing pattern) . rest) then) (as-pattern rest (prepend (pattern ...) then)))
    ((_ (... . rest) then) (as-pattern rest (prepend (...) then)))
    ((_ (first . rest) then) (as-pattern rest (prepend ((quasiquote first)) then)))
    ((_ #(template :::) then) (resume then (? vector? (= vector->list `(template :::)))))
    ((_ atom then) (resume then 'atom))))

(define-syntax prepend
  (syntax-rules ()
    ((_ (pattern ...) then rest) (resume then (pattern ... . rest)))))
