;; A weak table lets a symbol go when nothing else has it.
;; size: 1000
(define seen (make-weak-key-hash-table))

(define (intern id)
  (string->symbol (string-append (make-string 100 #\x) (number->string id))))

(do ((id (read) (- id 1))) ((= id 0))
  (hash-table-set! seen (intern id) #t))
