;; A loop that calls itself from inside `guard`, which must wait to see whether it raises.
;; size: 300
;; expect: growing-stack, held through the calls in progress
(define (serve left)
  (unless (= left 0)
    (guard (problem (#t (display problem))) (sqrt left) (serve (- left 1))))) ; made here

(serve (read))
