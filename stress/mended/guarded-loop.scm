;; The loop goes on after `guard` has returned.
;; size: 300
(define (serve left)
  (unless (= left 0)
    (guard (problem (#t (display problem))) (sqrt left))
    (serve (- left 1))))

(serve (read))
