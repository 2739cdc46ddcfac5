;;; Guile's `(ice-9 textual-ports)` and `(ice-9 binary-ports)`.

(define-library (ice-9 ports)
  (export get-bytevector-all get-bytevector-n get-bytevector-some get-char get-line
          (rename get-rest get-string-all) get-string-n get-u8 lookahead-char lookahead-u8
          open-bytevector-input-port open-bytevector-output-port put-bytevector put-char put-string
          put-u8)
  (import (scheme base) (rnrs io ports))
  (begin
    ;; All the text that `port` has left, which may be none.
    (define (get-rest port)
      (let ((text (get-string-all port)))
        (if (eof-object? text) "" text)))))
