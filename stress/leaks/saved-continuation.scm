;; Each step saves a continuation to retry from, and none is ever dropped.
;; size: 1000
;; expect: leak, held through retries
(define retries '())

(define (step id)
  (let ((state (make-vector 60 id))) ; made here
    (call/cc (lambda (retry) (set! retries (cons retry retries))))
    (vector-ref state 0)))

(do ((id (read) (- id 1))) ((= id 0))
  (step id))
