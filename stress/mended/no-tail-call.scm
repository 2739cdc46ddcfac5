;; The count is passed along, so the call is a tail call.
;; size: 1000
(define (serve left served)
  (if (= left 0)
      served
      (serve (- left 1) (+ served 1))))

(display (serve (read) 0))
