;; A memo table whose keys never come again.
;; size: 1000
;; expect: leak, held through answers
(define answers (make-hash-table))

(define (render id)
  (make-string 100 (if (even? id) #\a #\b))) ; made here

(define (cached-render id)
  (or (hash-table-ref/default answers id #f)
      (let ((page (render id)))
        (hash-table-set! answers id page)
        page)))

(do ((id (read) (- id 1))) ((= id 0))
  (cached-render id))
