;;; A heap that is large enough, and reused enough, for the sweep to be prefetched for.

(import (scheme base) (srfi 1) (cekko gc) (cekko weak) (check))

(define count 100000)
(define lists (make-vector count '()))
(define boxes (make-vector count #f))

(define (fill! index)
  (vector-set! boxes index (make-weak-box (vector-ref lists index)))
  (vector-set! lists index (make-list (+ 2 (modulo index 3)) index)))

;; Now and then one builtin makes a long run of objects, or a full collection cuts in.
(define (churn! turns)
  (do ((turn 0 (+ turn 1))
       (seed 1 (modulo (* seed 48271) 2147483647)))
      ((= turn turns))
    (fill! (modulo seed count))
    (when (zero? (modulo turn 20011)) (make-list 30000 turn))
    (when (zero? (modulo turn 190027)) (gc))))

(define (intact? index)
  (equal? (vector-ref lists index) (make-list (+ 2 (modulo index 3)) index)))

(for-each fill! (iota count))
(churn! 400000)
(gc)
(check (every intact? (iota count)) => #t)
(check (any (lambda (box) (pair? (weak-box-value box))) (vector->list boxes)) => #f)

;; The heap shrinks and grows again.
(vector-fill! lists '())
(vector-fill! boxes #f)
(gc)
(check (< (cdr (assq 'live-objects (gc-stats))) 20000) => #t)
(for-each fill! (iota count))
(churn! 200000)
(check (every intact? (iota count)) => #t)

(check-report)
