;; A loop that has work left after it calls itself.
;; size: 1000
;; expect: growing-stack, held through the calls in progress
(define (serve left)
  (if (= left 0)
      0
      (+ 1 (serve (- left 1))))) ; made here

(display (serve (read)))
