;; Phases of small objects and of large ones, which must take over each other's memory.
;; size: 1600
(import (scheme base) (scheme read))
(define n (read))
(define last #f)
(do ((i 0 (+ i 1))) ((= i n))
  (set! last #f)
  (set! last (if (even? (quotient i 4)) (make-list 20000 i) (make-vector 80000 i))))
