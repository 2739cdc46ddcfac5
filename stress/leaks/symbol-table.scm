;; Names from outside become symbols, and a table of their properties keeps them all.
;; size: 1000
;; expect: leak, held through seen
(define seen (make-hash-table eq?))

(define (intern id)
  (string->symbol (string-append (make-string 100 #\x) (number->string id)))) ; made here

(do ((id (read) (- id 1))) ((= id 0))
  (hash-table-set! seen (intern id) #t))
