;;; The operations on character sets.

;; A standard set is `constant?`.  If it has a `test` for its members, its edges
;; are found only when they are needed.
(define-record-type <char-set>
  (make-char-set edges test constant?)
  char-set?
  (edges known-edges set-edges!)
  (test member-test)
  (constant? constant?))

(define (edges->char-set edges) (make-char-set edges #f #f))

(define (check-char-set who object)
  (if (char-set? object) object (%expected who "a character set" object)))

;; The planes past these hold no letter or digit.
(define planes-with-letters '#(0 #xD800 #xE000 #x40000))

(define (edges-of who char-set)
  (unless (known-edges (check-char-set who char-set))
    (set-edges! char-set (filter-edges (member-test char-set) planes-with-letters)))
  (known-edges char-set))

;; The result of a procedure that may reuse `char-set`.
(define (update! char-set edges)
  (cond ((constant? char-set) (edges->char-set edges))
        (else (set-edges! char-set edges) char-set)))

;; A new set of `edges`, and of the one set that `base` may hold.
(define (with-base who edges base)
  (edges->char-set (union edges (edges-of who (last-or who base char-set:empty)))))

(define (add-to! who edges base)
  (update! base (union edges (edges-of who base))))

(define (combine who operation edges char-sets)
  (fold (lambda (char-set edges) (operation edges (edges-of who char-set))) edges char-sets))

(define (combine! who operation char-set others)
  (update! char-set (combine who operation (edges-of who char-set) others)))

(define (each-to-next? who related? char-sets)
  (let ((all (map (lambda (char-set) (edges-of who char-set)) char-sets)))
    (or (null? all) (every related? all (cdr all)))))

;;; Comparing and asking

;; Whether the sets all have the same members.
(define (char-set= . char-sets)
  (each-to-next? 'char-set= equal? char-sets))

;; Whether each set is a subset of the next.
(define (char-set<= . char-sets)
  (each-to-next? 'char-set<= (lambda (a b) (equal? (difference a b) '#())) char-sets))

;; (char-set-hash char-set [bound])
;; An integer, below `bound` unless that is 0, that is the same for sets that are `char-set=`.
(define (char-set-hash char-set . bound)
  (let ((code (hash (edges-of 'char-set-hash char-set)))
        (bound (check-count 'char-set-hash (last-or 'char-set-hash bound 0))))
    (if (= bound 0) code (remainder code bound))))

;; Whether `char` is in `char-set`.
(define (char-set-contains? char-set char)
  (let ((test (member-test (check-char-set 'char-set-contains? char-set))))
    (check-char 'char-set-contains? char)
    (if test
        (test char)
        (odd? (edges-up-to (known-edges char-set) (char->integer char))))))

;; The number of characters in `char-set`.
(define (char-set-size char-set)
  (let ((edges (edges-of 'char-set-size char-set)))
    (do ((run 0 (+ run 2))
         (size 0 (+ size (- (vector-ref edges (+ run 1)) (vector-ref edges run)))))
        ((= run (vector-length edges)) size))))

;;; Walking, which is always in the order of code points

(define (walk who proc char-set kons knil)
  (check-procedure who proc)
  (fold-members kons knil (edges-of who char-set)))

;; Calls `(kons char state)` for each member.  The state is `knil` at first, and then
;; the last result.
(define (char-set-fold kons knil char-set)
  (walk 'char-set-fold kons char-set kons knil))

;; Calls `proc` on each member of `char-set`.
(define (char-set-for-each proc char-set)
  (walk 'char-set-for-each proc char-set (lambda (char nothing) (proc char) nothing) (if #f #f)))

;; The number of members that satisfy `pred`.
(define (char-set-count pred char-set)
  (walk 'char-set-count pred char-set (lambda (char n) (if (pred char) (+ n 1) n)) 0))

;; The set of the results of `proc` on the members of `char-set`.
(define (char-set-map proc char-set)
  (let ((chars (walk 'char-set-map proc char-set (lambda (char all) (cons (proc char) all)) '())))
    (edges->char-set (chars->edges 'char-set-map chars))))

(define (members who char-set)
  (reverse (fold-members cons '() (edges-of who char-set))))

;; A list of the members of `char-set`, in increasing order.
(define (char-set->list char-set) (members 'char-set->list char-set))

;; A string of the members of `char-set`, in increasing order.
(define (char-set->string char-set) (list->string (members 'char-set->string char-set)))

;; Tries `pred` on each member for as long as the truth of its result is `usual`.
(define (try-members who pred char-set usual)
  (check-procedure who pred)
  (let ((edges (edges-of who char-set)))
    (let loop ((code (member-from edges 0)))
      (let ((next (and code (member-from edges (+ code 1)))))
        (cond ((not code) usual)
              ((not next) (pred (integer->char code)))
              (else (let ((result (pred (integer->char code))))
                      (if (eq? (not result) (not usual)) (loop next) result))))))))

;; The first true result of `pred` on a member, or `#f`.
(define (char-set-any pred char-set) (try-members 'char-set-any pred char-set #f))

;; `#f` if `pred` fails on some member, and otherwise its last result, or `#t`.
(define (char-set-every pred char-set) (try-members 'char-set-every pred char-set #t))

;; A cursor at the least member of `char-set`.
(define (char-set-cursor char-set)
  (member-from (edges-of 'char-set-cursor char-set) 0))

(define (check-cursor who char-set cursor)
  (let ((edges (edges-of who char-set)))
    (unless (and (exact-integer? cursor) (eqv? cursor (member-from edges cursor)))
      (%expected who "a cursor at a member of the set" cursor))))

;; The member of `char-set` that `cursor` is at.
(define (char-set-ref char-set cursor)
  (check-cursor 'char-set-ref char-set cursor)
  (integer->char cursor))

;; A cursor at the member after `cursor`, or past the end.
(define (char-set-cursor-next char-set cursor)
  (check-cursor 'char-set-cursor-next char-set cursor)
  (member-from (known-edges char-set) (+ cursor 1)))

;; Whether `cursor` has gone past the last member.
(define (end-of-char-set? cursor) (not cursor))

;;; Making

;; The set of `chars`.
(define (char-set . chars) (edges->char-set (chars->edges 'char-set chars)))

;; A new set with the members of `char-set`.
(define (char-set-copy char-set) (edges->char-set (edges-of 'char-set-copy char-set)))

;; (list->char-set chars [base-set])
;; The set of the characters in the list `chars`, and in `base-set`.
(define (list->char-set chars . base)
  (with-base 'list->char-set (chars->edges 'list->char-set chars) base))

;; Like `list->char-set`, but may change `base-set`.
(define (list->char-set! chars base-set)
  (add-to! 'list->char-set! (chars->edges 'list->char-set! chars) base-set))

(define (string->edges who string)
  (string-size who string)
  (chars->edges who (string->list string)))

;; (string->char-set string [base-set])
;; The set of the characters in `string`, and in `base-set`.
(define (string->char-set string . base)
  (with-base 'string->char-set (string->edges 'string->char-set string) base))

;; Like `string->char-set`, but may change `base-set`.
(define (string->char-set! string base-set)
  (add-to! 'string->char-set! (string->edges 'string->char-set! string) base-set))

;; A set for `object`, which is a string, a character or a set already.
(define (->char-set object)
  (cond ((char-set? object) object)
        ((char? object) (char-set object))
        ((string? object) (string->char-set object))
        (else (%expected '->char-set "a string, a character or a character set" object))))

(define (filtered who pred char-set)
  (filter-edges (check-procedure who pred) (edges-of who char-set)))

;; (char-set-filter pred char-set [base-set])
;; The set of the members of `char-set` that satisfy `pred`, and of all in `base-set`.
(define (char-set-filter pred char-set . base)
  (with-base 'char-set-filter (filtered 'char-set-filter pred char-set) base))

;; Like `char-set-filter`, but may change `base-set`.
(define (char-set-filter! pred char-set base-set)
  (add-to! 'char-set-filter! (filtered 'char-set-filter! pred char-set) base-set))

(define (range->edges who start end strict?)
  (check-index who start 0 (check-count who end))
  (let* ((wanted (if (< start (min end #x110000)) (vector start (min end #x110000)) '#()))
         (edges (intersection wanted all-edges)))
    (when (and strict? (< start end) (not (equal? edges (vector start end))))
      (%expected who "a range in which every code point is a character" (list start end)))
    edges))

;; (ucs-range->char-set start end [strict?] [base-set])
;; The set of the characters with codes from `start` up to `end`, and of all in
;; `base-set`.  A code that is no character is left out, or with `strict?` is an error.
(define (ucs-range->char-set start end . options)
  (with-base 'ucs-range->char-set
             (range->edges 'ucs-range->char-set start end (first-or options #f))
             (skip options 1)))

;; Like `ucs-range->char-set`, but may change `base-set`.
(define (ucs-range->char-set! start end strict? base-set)
  (add-to! 'ucs-range->char-set! (range->edges 'ucs-range->char-set! start end strict?) base-set))

(define (unfolded who stop? mapper successor seed)
  (for-each (lambda (proc) (check-procedure who proc)) (list stop? mapper successor))
  (chars->edges who (unfold-right stop? mapper successor seed)))

;; (char-set-unfold stop? mapper successor seed [base-set])
;; The set of `mapper` of `seed` and of each `successor` of it, until `stop?` holds,
;; and of all in `base-set`.
(define (char-set-unfold stop? mapper successor seed . base)
  (with-base 'char-set-unfold (unfolded 'char-set-unfold stop? mapper successor seed) base))

;; Like `char-set-unfold`, but may change `base-set`.
(define (char-set-unfold! stop? mapper successor seed base-set)
  (add-to! 'char-set-unfold! (unfolded 'char-set-unfold! stop? mapper successor seed) base-set))
