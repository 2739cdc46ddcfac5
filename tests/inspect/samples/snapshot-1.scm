;;; The program that wrote snapshot-1.heapsnapshot, when piped into the REPL.

(import (srfi 69))

(define-record-type order (order items notify) order? (items items) (notify notify))

(define (notifier address)
  (define (notify) address)
  notify)

(define shop (make-hash-table))

(hash-table-set! shop 'ada (order (list 1 (vector "\"λ\"\n\\𝄞")) (notifier (string-copy "Paris"))))

,snapshot snapshot-1.heapsnapshot
