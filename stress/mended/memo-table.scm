;; The table is emptied when it is full.
;; size: 1000
(define answers (make-hash-table))

(define (render id)
  (make-string 100 (if (even? id) #\a #\b)))

(define (cached-render id)
  (or (hash-table-ref/default answers id #f)
      (let ((page (render id)))
        (when (= (hash-table-size answers) 4000) (set! answers (make-hash-table)))
        (hash-table-set! answers id page)
        page)))

(do ((id (read) (- id 1))) ((= id 0))
  (cached-render id))
