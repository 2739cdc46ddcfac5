;; Every edit keeps a copy of the document, made by a library procedure in tail position.
;; size: 1000
;; expect: leak, held through history
(define document (iota 10))
(define history '())

(define (copy-document)
  (map (lambda (item) item) document)) ; made here

(define actions (vector copy-document))

(define (edit!)
  (set! history (cons ((vector-ref actions 0)) history)))

(do ((i (read) (- i 1))) ((= i 0))
  (edit!))
