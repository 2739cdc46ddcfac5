;;; Guile's streams, as those of `cons-stream`.  So a stream's first element is computed at once.

(define-library (ice-9 streams)
  (export list->stream make-stream stream->list stream-car stream-cdr stream-fold stream-for-each
          stream-map stream-null?)
  (import (scheme base) (cekko classic) (cekko compat))
  (begin
    ;; The stream for which `(produce state)` gives a pair of an element and the next state, or no pair.
    (define (make-stream produce state)
      (let ((made (produce state)))
        (if (pair? made) (cons-stream (car made) (make-stream produce (cdr made))) '())))

    ;; Calls `combine` on each element and the result so far.
    (define (stream-fold combine result stream)
      (if (null? stream)
          result
          (stream-fold combine (combine (stream-car stream) result) (stream-cdr stream))))))
