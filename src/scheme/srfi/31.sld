;;; SRFI 31: recursive expressions.

(define-library (srfi 31)
  (export rec)
  (import (scheme base))
  (begin
    ;; The value of an expression, or a procedure, that knows itself as `name`.
    (define-syntax rec
      (syntax-rules ()
        ((_ (name . formals) . body) (rec name (lambda formals . body)))
        ((_ name expression) (letrec ((name expression)) name))))))
