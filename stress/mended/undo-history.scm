;; Only the last twenty copies are kept.
;; size: 1000
(define document (iota 10))
(define history '())

(define (copy-document)
  (map (lambda (item) item) document))

(define actions (vector copy-document))

(define (edit!)
  (set! history (cons ((vector-ref actions 0)) history))
  (when (> (length history) 20) (set! history (take history 20))))

(do ((i (read) (- i 1))) ((= i 0))
  (edit!))
