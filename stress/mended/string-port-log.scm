;; The log is handed on and begun again when it is long.
;; size: 1000
(define journal (open-output-string))

(define (note! id)
  (when (= (remainder id 100) 0)
    (display (get-output-string journal))
    (set! journal (open-output-string)))
  (write (list 'request id 'has 'been 'served) journal))

(do ((id (read) (- id 1))) ((= id 0))
  (note! id))
