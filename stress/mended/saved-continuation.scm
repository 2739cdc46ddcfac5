;; Only the latest continuation is kept.
;; size: 1000
(define retries '())

(define (step id)
  (let ((state (make-vector 60 id)))
    (call/cc (lambda (retry) (set! retries (list retry))))
    (vector-ref state 0)))

(do ((id (read) (- id 1))) ((= id 0))
  (step id))
