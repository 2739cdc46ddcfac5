;; Each handler needs one number, but captures the whole request and the handler before.
;; size: 1000
;; expect: leak, held through handler
(define handler (lambda () 0))

(define (serve id)
  (let ((request (list id (make-vector 50 id) handler))) ; made here
    (set! handler (lambda () (car request)))))

(do ((id (read) (- id 1))) ((= id 0))
  (serve id)
  (handler))
