;; A million short lists, of which a pseudo-random one is replaced again and again.
;; answer: 7854414
(import (scheme base) (scheme write))

(define count 1000000)

(define (run-of start length)
  (do ((n length (- n 1))
       (items '() (cons (+ start n) items)))
      ((= n 0) items)))

(define lists (make-vector count '()))

(do ((turn 0 (+ turn 1))
     (seed 1 (modulo (* seed 48271) 2147483647)))
    ((= turn (* 4 count)))
  (vector-set! lists (modulo seed count) (run-of turn (+ 4 (modulo turn 9)))))

(display (do ((index 0 (+ index 1))
              (total 0 (+ total (length (vector-ref lists index)))))
             ((= index count) total)))
