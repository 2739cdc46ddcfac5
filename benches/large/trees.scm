;; A persistent search tree of two million records. Each insertion copies a path.
;; answer: 57
(import (scheme base) (scheme write))

(define-record-type node (make-node key left right) node?
  (key key) (left left) (right right))

(define (insert tree new)
  (cond ((not tree) (make-node new #f #f))
        ((< new (key tree)) (make-node (key tree) (insert (left tree) new) (right tree)))
        (else (make-node (key tree) (left tree) (insert (right tree) new)))))

(define (balanced from to)
  (and (< from to)
       (let ((middle (quotient (+ from to) 2)))
         (make-node (* middle 1000) (balanced from middle) (balanced (+ middle 1) to)))))

(define (height tree)
  (if tree (+ 1 (max (height (left tree)) (height (right tree)))) 0))

(do ((turn 0 (+ turn 1))
     (seed 1 (modulo (* seed 48271) 2147483647))
     (tree (balanced 0 2000000) (insert tree seed)))
    ((= turn 600000) (display (height tree))))
