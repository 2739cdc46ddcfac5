;; A pool of strings that are replaced in scattered order, while their usual length drifts.
;; size: 1000000
(import (scheme base) (scheme read))
(define n (read))
(define pool (make-vector 500 #f))
(do ((i 0 (+ i 1))) ((= i n))
  (vector-set! pool (modulo (* i 7919) 500) (make-string (+ 10 (* 37 (modulo (quotient i 50) 60))))))
