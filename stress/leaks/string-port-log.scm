;; A log in a string port, which nobody reads or empties.
;; size: 1000
;; expect: leak, held through journal
(define journal (open-output-string)) ; made here

(define (note! id)
  (write (list 'request id 'has 'been 'served) journal))

(do ((id (read) (- id 1))) ((= id 0))
  (note! id))
