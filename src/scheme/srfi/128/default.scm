;;; The default comparator, the others that are ready made, and their hashes.

;; One more than the greatest hash that the procedures here return.
(define-syntax hash-bound
  (syntax-rules ()
    ((_) 2147483648)))

;; A number below `(hash-bound)` that differs from run to run.
(define-syntax hash-salt
  (syntax-rules ()
    ((_) salt)))

(define salt (hash (current-second)))

;; An integer that is the same for equal booleans.
(define (boolean-hash boolean)
  (if (boolean? boolean) (if boolean 1 0) (%expected 'boolean-hash "a boolean" boolean)))

;; An integer that is the same for characters that are `char=?`.
(define (char-hash char) (hash (check-char 'char-hash char)))

;; An integer that is the same for characters that are `char-ci=?`.
(define (char-ci-hash char) (hash (char-foldcase (check-char 'char-ci-hash char))))

;; An integer that is the same for the same symbol.
(define (symbol-hash symbol)
  (if (symbol? symbol) (hash symbol) (%expected 'symbol-hash "a symbol" symbol)))

;; An integer that is the same for numbers that are `=`.
(define (number-hash number)
  (cond ((not (number? number)) (%expected 'number-hash "a number" number))
        ((rational? number) (hash (exact number)))
        ((real? number) (hash number))
        ((zero? (imag-part number)) (number-hash (real-part number)))
        (else (mix (number-hash (real-part number)) (number-hash (imag-part number))))))

;; The comparators for further types, oldest first.
(define registered '())

;; Makes the default comparator use `comparator` for the objects of its type.
(define (comparator-register-default! comparator)
  (unless (memq (checked 'comparator-register-default! comparator) registered)
    (set! registered (append registered (list comparator)))))

;; Where the type of `object` stands in the default order: below 0 for a standard type,
;; then the position among those registered, and last for any other.
(define (rank object)
  (cond ((pair? object) -8)
        ((number? object) -3)
        ((symbol? object) -4)
        ((string? object) -5)
        ((null? object) -9)
        ((boolean? object) -7)
        ((char? object) -6)
        ((vector? object) -2)
        ((bytevector? object) -1)
        (else (or (list-index (lambda (known) ((type-test-of known) object)) registered)
                  (length registered)))))

(define (registered-at rank)
  (and (< rank (length registered)) (list-ref registered rank)))

(define (order-by less? a b)
  (cond ((less? a b) -1) ((less? b a) 1) (else 0)))

(define (order-numbers a b)
  (cond ((= a b) 0)
        ((= (real-part a) (real-part b)) (if (< (imag-part a) (imag-part b)) -1 1))
        (else (if (< (real-part a) (real-part b)) -1 1))))

(define (order-elements size ref a b ordering?)
  (let loop ((index 0) (sign (- (size a) (size b))))
    (if (and (= sign 0) (< index (size a)))
        (loop (+ index 1) (order (ref a index) (ref b index) ordering?))
        sign)))

;; An integer with the sign of the order of `a` and `b`.  Unless `ordering?`, it matters
;; only whether that is 0.  Both come of one pass, so nested data takes linear time.
(define (order a b ordering?)
  (if (eq? a b)
      0
      (let ((type (rank a)) (other-type (rank b)))
        (case (and (= type other-type) type)
          ((#f) (- type other-type))
          ((-8) (let ((sign (order (car a) (car b) ordering?)))
                  (if (= sign 0) (order (cdr a) (cdr b) ordering?) sign)))
          ((-7) (if a 1 -1))
          ((-6) (order-by char<? a b))
          ((-5) (order-by string<? a b))
          ((-4) (if (and ordering? (string<? (symbol->string a) (symbol->string b))) -1 1))
          ((-3) (order-numbers a b))
          ((-2) (order-elements vector-length vector-ref a b ordering?))
          ((-1) (order-elements bytevector-length bytevector-u8-ref a b ordering?))
          (else (order-others (registered-at type) a b ordering?))))))

(define (order-others comparator a b ordering?)
  (cond ((if comparator ((equality-of comparator) a b) (eqv? a b)) 0)
        ((not ordering?) 1)
        (comparator (if (<? comparator a b) -1 1))
        (else (if (< (arrival a) (arrival b)) -1 1))))

;; Objects of no known type are in the order in which they were first compared.
(define arrivals (%make-table eqv? #t))
(define arrived 0)

(define (arrival object)
  (or (%table-ref arrivals object #f)
      (begin (set! arrived (+ arrived 1))
             (%table-set! arrivals object arrived)
             arrived)))

(define (default=? a b) (= (order a b #f) 0))
(define (default<? a b) (< (order a b #t) 0))

;; An integer that is the same for objects that are the same to the default comparator.
(define (default-hash object)
  (let ((type (rank object)))
    (case type
      ((-8) (do ((rest object (cdr rest))
                 (code 1 (mix code (default-hash (car rest)))))
                ((not (pair? rest)) (mix code (default-hash rest)))))
      ((-7) (boolean-hash object))
      ((-3) (number-hash object))
      ((-2) (do ((index 0 (+ index 1))
                 (code 2 (mix code (default-hash (vector-ref object index)))))
                ((= index (vector-length object)) code)))
      (else (let ((comparator (and (>= type 0) (registered-at type))))
              (if comparator (comparator-hash comparator object) (hash object)))))))

;; The comparator of all objects.  Its order is `()`, pairs, booleans, characters, strings,
;; symbols, numbers, vectors, bytevectors, registered types and then the rest.
(define default-comparator (bundle anything? default=? default<? default-hash))

;; The comparator of all objects by `eq?`, in the default order.
(define eq-comparator (bundle anything? eq? default<? hash-by-identity))

;; The comparator of all objects by `eqv?`, in the default order.
(define eqv-comparator (bundle anything? eqv? default<? hash-by-identity))

;; The comparator of all objects by `equal?`, in the default order.
(define equal-comparator (bundle anything? equal? default<? hash))

;; Returns `default-comparator`.
(define (make-default-comparator) default-comparator)

;; Returns `eq-comparator`.
(define (make-eq-comparator) eq-comparator)

;; Returns `eqv-comparator`.
(define (make-eqv-comparator) eqv-comparator)

;; Returns `equal-comparator`.
(define (make-equal-comparator) equal-comparator)

;; The comparator of booleans, with `#f` first.
(define boolean-comparator (bundle boolean? boolean=? (lambda (a b) (and (not a) b)) boolean-hash))

;; The comparator of real numbers.
(define real-comparator (bundle real? = < number-hash))

;; The comparator of characters.
(define char-comparator (bundle char? char=? char<? char-hash))

;; The comparator of characters that ignores case.
(define char-ci-comparator (bundle char? char-ci=? char-ci<? char-ci-hash))

;; The comparator of strings.
(define string-comparator (bundle string? string=? string<? string-hash))

;; The comparator of strings that ignores case.
(define string-ci-comparator (bundle string? string-ci=? string-ci<? string-ci-hash))

;; The default comparator, for pairs only.
(define pair-comparator (bundle pair? default=? default<? default-hash))

;; The default comparator, for lists only.
(define list-comparator (bundle list? default=? default<? default-hash))

;; The default comparator, for vectors only.
(define vector-comparator (bundle vector? default=? default<? default-hash))
