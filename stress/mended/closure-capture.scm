;; The handler captures only the number.
;; size: 1000
(define handler (lambda () 0))

(define (serve id)
  (let ((request (list id (make-vector 50 id) handler)))
    (let ((number (car request)))
      (set! handler (lambda () number)))))

(do ((id (read) (- id 1))) ((= id 0))
  (serve id)
  (handler))
