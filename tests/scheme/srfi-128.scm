;;; SRFI 128: comparators.

(import (scheme base) (scheme comparator) (srfi 1) (check))

(define default (make-default-comparator))
(define numbers (make-comparator number? = < number-hash))
(define unordered (make-comparator #t eq? #f #f))
(define (sign comparator a b) (comparator-if<=> comparator a b -1 0 1))
(define (same-hash? comparator a b) (= (comparator-hash comparator a) (comparator-hash comparator b)))

(check (map comparator? (list default <)) => '(#t #f))
(check (map comparator-ordered? (list numbers unordered (make-pair-comparator numbers unordered)))
       => '(#t #f #f))
(check (map comparator-hashable? (list numbers unordered)) => '(#t #f))
(check (map (lambda (part) (part numbers))
            (list comparator-type-test-predicate comparator-equality-predicate
                  comparator-ordering-predicate comparator-hash-function))
       => (list number? = < number-hash))
(check (list (comparator-test-type numbers 'a) (comparator-check-type numbers 1)) => '(#f #t))
(check (map (lambda (related?) (related? numbers 1 2 2)) (list =? <? >? <=? >=?)) => '(#f #f #f #t #f))
(check (map (lambda (related?) (related? numbers 3 2 1)) (list =? <? >? <=? >=?)) => '(#f #f #t #f #t))
(check (=? (make-comparator real? #t < #f) 1 1.0) => #t)
(check (comparator-if<=> "a" "b" 'less 'same 'more) => 'less)
(check (list (comparator-max numbers 1 3 2) (comparator-min-in-list string-ci-comparator '("B" "a")))
       => '(3 "a"))

;; Compound data.
(let ((pairs (make-pair-comparator numbers char-ci-comparator))
      (lists (make-list-comparator numbers list? null? car cdr))
      (vectors (make-vector-comparator numbers vector? vector-length vector-ref)))
  (check (map (lambda (b) (sign pairs '(1 . #\b) b)) '((2 . #\a) (1 . #\B) (1 . #\a))) => '(-1 0 1))
  (check (map (lambda (b) (sign lists '(1 2) b)) '((1 2 0) (2) (1 2.0) (1) ())) => '(-1 -1 0 1 1))
  (check (map (lambda (b) (sign vectors '#(1 2) b)) '(#(0 0 0) #(1 3) #(1 2) #(0 5) #(9)))
         => '(-1 -1 0 1 1))
  (check (map comparator-test-type (list pairs pairs lists lists vectors vectors)
              '((1 . #\a) (1 . 1) (1) (a) #(1) #(1 a)))
         => '(#t #f #t #f #t #f))
  (check (map same-hash? (list pairs lists vectors vectors)
              '((1 . #\a) (1 2) #(1/2) #(1 2)) '((1.0 . #\A) (1 2.0) #(.5) #(2 1)))
         => '(#t #t #t #f)))

;; The default order is total, over objects of any type.
(define-record-type point (make-point x) point? (x point-x))
(define increasing
  (list '() '(1) '(1 2) '(2) #f #t #\a "a" "b" 'a 'b -inf.0 1 1+i 1.5 '#(9) '#(1 1)
        (bytevector 1) (bytevector 2)))
(check (apply <? default increasing) => #t)
(check (any (lambda (a b) (<=? default b a)) increasing (cdr increasing)) => #f)
(check (list (=? default '(1 #("a")) (list 1.0 (vector (string #\a))))
             (same-hash? default '(1 #("a")) (list 1.0 (vector (string #\a)))))
       => '(#t #t))
(check (let ((a (make-point 1)) (b (make-point 1)))
         (list (sign default a a) (* (sign default a b) (sign default b a)) (sign default 1 car)))
       => '(0 -1 -1))
(check (map default-hash '(#t #\a "a" a 1.5))
       => (list (boolean-hash #t) (char-hash #\a) (string-hash "a") (symbol-hash 'a) (number-hash 3/2)))
(check (number-hash 1.0+0.0i) => (number-hash 1))

(comparator-register-default!
 (make-comparator point? #t (lambda (a b) (< (point-x a) (point-x b))) point-x))
(check (map (lambda (x) (sign default (list (make-point 1)) (list (make-point x)))) '(2 1 0)) => '(-1 0 1))
(check (default-hash (make-point 7)) => 7)

(check (map (lambda (make) (=? (make) (list 1) (list 1)))
            (list make-eq-comparator make-eqv-comparator make-equal-comparator))
       => '(#f #f #t))
(check (same-hash? (make-equal-comparator) (circular-list 1) (circular-list 1 1)) => #t)
(check (< -1 (hash-salt) (hash-bound)) => #t)

(check-error (<? unordered 1 2) "<?: expected a comparator with an ordering")
(check-error (comparator-hash unordered 1) "comparator-hash: expected a comparator with a hash")
(check-error (=? = 1 2) "=?: expected a comparator")
(check-error (comparator-check-type numbers 'a) "comparator-check-type: expected an object of")
(check-error (make-comparator number? 1 #f #f) "make-comparator: expected a procedure, got 1")
(check-error (symbol-hash "a") "symbol-hash: expected a symbol")

(check-report)
