;;; Comparators, their use, and those for compound data.

;; `ordering` and `hash` may be `#f`.
(define-record-type <comparator>
  (bundle type-test equality ordering hash)
  comparator?
  (type-test type-test-of)
  (equality equality-of)
  (ordering given-ordering)
  (hash given-hash))

(define (checked who object)
  (if (comparator? object) object (%expected who "a comparator" object)))

;; If `comparator` lacks what these two look for, the error comes when that is called.
(define (ordering-of who comparator)
  (or (given-ordering (checked who comparator))
      (lambda (a b) (%expected who "a comparator with an ordering" comparator))))

(define (hash-of who comparator)
  (or (given-hash (checked who comparator))
      (lambda (object) (%expected who "a comparator with a hash function" comparator))))

;; A comparator of these procedures.  `less?` and `hasher` may be `#f`.  `type?` may be
;; `#t` for any object, and `same?` may be `#t` for "neither is less".
(define (make-comparator type? same? less? hasher)
  (define (given procedure) (check-procedure 'make-comparator procedure))
  (bundle (if (eq? type? #t) anything? (given type?))
          (if (and (eq? same? #t) less?)
              (lambda (a b) (not (or (less? a b) (less? b a))))
              (given same?))
          (and less? (given less?))
          (and hasher (given hasher))))

(define (anything? object) #t)

;; Whether `comparator` has an ordering.
(define (comparator-ordered? comparator)
  (and (given-ordering (checked 'comparator-ordered? comparator)) #t))

;; Whether `comparator` has a hash function.
(define (comparator-hashable? comparator)
  (and (given-hash (checked 'comparator-hashable? comparator)) #t))

;; The procedure that tells which objects `comparator` is for.
(define (comparator-type-test-predicate comparator)
  (type-test-of (checked 'comparator-type-test-predicate comparator)))

;; The procedure that tells whether two objects are the same to `comparator`.
(define (comparator-equality-predicate comparator)
  (equality-of (checked 'comparator-equality-predicate comparator)))

;; The procedure that tells whether one object is less than another to `comparator`.
(define (comparator-ordering-predicate comparator)
  (ordering-of 'comparator-ordering-predicate comparator))

;; The procedure that `comparator` hashes with.
(define (comparator-hash-function comparator)
  (hash-of 'comparator-hash-function comparator))

;; Whether `object` is of the type that `comparator` is for.
(define (comparator-test-type comparator object)
  ((type-test-of (checked 'comparator-test-type comparator)) object))

;; `#t` if `object` is of the type that `comparator` is for, and otherwise an error.
(define (comparator-check-type comparator object)
  (if ((type-test-of (checked 'comparator-check-type comparator)) object)
      #t
      (%expected 'comparator-check-type "an object of the comparator's type" object)))

;; The hash of `object` by `comparator`.
(define (comparator-hash comparator object)
  ((hash-of 'comparator-hash comparator) object))

(define (chain related? a b more)
  (and (related? a b)
       (or (null? more) (chain related? b (car more) (cdr more)))))

;; Whether the objects are all the same to `comparator`.
(define (=? comparator a b . more)
  (chain (equality-of (checked '=? comparator)) a b more))

;; Whether the objects increase, by `comparator`.
(define (<? comparator a b . more)
  (chain (ordering-of '<? comparator) a b more))

;; Whether the objects decrease, by `comparator`.
(define (>? comparator a b . more)
  (let ((less? (ordering-of '>? comparator)))
    (chain (lambda (a b) (less? b a)) a b more)))

;; Whether the objects never decrease, by `comparator`.
(define (<=? comparator a b . more)
  (let ((less? (ordering-of '<=? comparator)))
    (chain (lambda (a b) (or ((equality-of comparator) a b) (less? a b))) a b more)))

;; Whether the objects never increase, by `comparator`.
(define (>=? comparator a b . more)
  (let ((less? (ordering-of '>=? comparator)))
    (chain (lambda (a b) (or ((equality-of comparator) a b) (less? b a))) a b more)))

;; (comparator-if<=> [comparator] a b if-less if-equal if-greater)
;; Evaluates one of three expressions, by the order of `a` and `b` to `comparator`, or
;; else to the default one.
(define-syntax comparator-if<=>
  (syntax-rules ()
    ((_ a b if-less if-equal if-greater)
     (comparator-if<=> default-comparator a b if-less if-equal if-greater))
    ((_ comparator a b if-less if-equal if-greater)
     (let ((by comparator) (x a) (y b))
       (cond (((ordering-of 'comparator-if<=> by) x y) if-less)
             (((equality-of by) x y) if-equal)
             (else if-greater))))))

(define (extreme who comparator objects greatest?)
  (when (= (%length who objects) 0)
    (%expected who "at least one object" objects))
  (let ((less? (ordering-of who comparator)))
    (reduce (lambda (next best) (if (if greatest? (less? best next) (less? next best)) next best))
            #f
            objects)))

;; The greatest of the objects, by `comparator`.
(define (comparator-max comparator object . objects)
  (extreme 'comparator-max comparator (cons object objects) #t))

;; The least of the objects, by `comparator`.
(define (comparator-min comparator object . objects)
  (extreme 'comparator-min comparator (cons object objects) #f))

;; The greatest element of `list`, by `comparator`.
(define (comparator-max-in-list comparator list)
  (extreme 'comparator-max-in-list comparator list #t))

;; The least element of `list`, by `comparator`.
(define (comparator-min-in-list comparator list)
  (extreme 'comparator-min-in-list comparator list #f))

;;; Compound data.  Such a comparator has an ordering or a hash if its parts have.

;; The hash of a sequence, from that of all but its last element and that of the last.
(define (mix code next)
  (modulo (+ (* code 1000003) next) 2147483647))

;; A comparator of pairs, by their cars and then by their cdrs.
(define (make-pair-comparator car-comparator cdr-comparator)
  (let* ((a (checked 'make-pair-comparator car-comparator))
         (d (checked 'make-pair-comparator cdr-comparator)))
    (bundle (lambda (x) (and (pair? x) ((type-test-of a) (car x)) ((type-test-of d) (cdr x))))
            (lambda (x y) (and ((equality-of a) (car x) (car y)) ((equality-of d) (cdr x) (cdr y))))
            (and (given-ordering a)
                 (given-ordering d)
                 (lambda (x y)
                   (if ((equality-of a) (car x) (car y))
                       ((given-ordering d) (cdr x) (cdr y))
                       ((given-ordering a) (car x) (car y)))))
            (and (given-hash a)
                 (given-hash d)
                 (lambda (x) (mix (mix 1 ((given-hash a) (car x))) ((given-hash d) (cdr x))))))))

;; A comparator, in the order of a dictionary, of the sequences that satisfy `type?`
;; and that `empty?`, `head` and `tail` take apart.
(define (make-list-comparator element-comparator type? empty? head tail)
  (for-each (lambda (proc) (check-procedure 'make-list-comparator proc))
            (list type? empty? head tail))
  (let ((element? (type-test-of (checked 'make-list-comparator element-comparator)))
        (same? (equality-of element-comparator))
        (less? (given-ordering element-comparator))
        (hasher (given-hash element-comparator)))
    ;; Calls `decide` on what is left of both after the elements that they share.
    (define (after-shared x y decide)
      (if (and (not (empty? x)) (not (empty? y)) (same? (head x) (head y)))
          (after-shared (tail x) (tail y) decide)
          (decide x y)))
    (define (rest-less? x y)
      (and (not (empty? y)) (or (empty? x) (less? (head x) (head y)))))
    (bundle (lambda (x)
              (and (type? x)
                   (let loop ((x x))
                     (or (empty? x) (and (element? (head x)) (loop (tail x)))))))
            (lambda (x y) (after-shared x y (lambda (x y) (and (empty? x) (empty? y)))))
            (and less? (lambda (x y) (after-shared x y rest-less?)))
            (and hasher
                 (lambda (x)
                   (do ((x x (tail x))
                        (code 1 (mix code (hasher (head x)))))
                       ((empty? x) code)))))))

;; A comparator, by length and then by elements, of the sequences that satisfy `type?`
;; and that `size` and `ref` take apart.
(define (make-vector-comparator element-comparator type? size ref)
  (for-each (lambda (proc) (check-procedure 'make-vector-comparator proc)) (list type? size ref))
  (let ((element? (type-test-of (checked 'make-vector-comparator element-comparator)))
        (same? (equality-of element-comparator))
        (less? (given-ordering element-comparator))
        (hasher (given-hash element-comparator)))
    (define (first-failing x holds?)
      (let ((end (size x)))
        (let loop ((index 0))
          (and (< index end) (if (holds? index) (loop (+ index 1)) index)))))
    (define (mismatch x y)
      (first-failing x (lambda (index) (same? (ref x index) (ref y index)))))
    (bundle (lambda (x)
              (and (type? x) (not (first-failing x (lambda (index) (element? (ref x index)))))))
            (lambda (x y) (and (= (size x) (size y)) (not (mismatch x y))))
            (and less?
                 (lambda (x y)
                   (if (= (size x) (size y))
                       (let ((index (mismatch x y)))
                         (and index (less? (ref x index) (ref y index))))
                       (< (size x) (size y)))))
            (and hasher
                 (lambda (x)
                   (let ((end (size x)))
                     (do ((index 0 (+ index 1))
                          (code 1 (mix code (hasher (ref x index)))))
                         ((= index end) code))))))))
