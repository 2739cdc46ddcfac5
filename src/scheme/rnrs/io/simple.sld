;;; R6RS's simple input and output, on the ports of `(rnrs io ports)` too.

(define-library (rnrs io simple)
  (export call-with-input-file call-with-output-file (rename close-port close-input-port)
          (rename close-port close-output-port) current-error-port current-input-port
          current-output-port
          (rename display-to display) eof-object eof-object? input-port? (rename newline-to newline)
          open-input-file open-output-file output-port? (rename peek-from peek-char)
          (rename datum-from read) (rename char-from read-char) with-input-from-file
          with-output-to-file
          (rename write-to write) (rename char-to write-char))
  (import (rnrs io ports) (scheme base) (scheme file) (scheme write) (cekko classic) (cekko internal))
  (include "../../srfi/arguments.scm")
  (begin
    (define (from who port) (last-or who port (current-input-port)))
    (define (to who port) (last-or who port (current-output-port)))

    ;; `get-char`, of the current input port by default.
    (define (char-from . port) (get-char (from 'read-char port)))

    ;; `lookahead-char`, of the current input port by default.
    (define (peek-from . port) (lookahead-char (from 'peek-char port)))

    ;; `get-datum`, of the current input port by default.
    (define (datum-from . port) (get-datum (from 'read port)))

    ;; `put-char`, to the current output port by default.
    (define (char-to char . port) (put-char (to 'write-char port) char))

    ;; Ends the line.
    (define (newline-to . port) (put-char (to 'newline port) #\newline))

    ;; `put-datum`, to the current output port by default.
    (define (write-to object . port) (put-datum (to 'write port) (%with-records-printed object)))

    ;; Writes `object` for people to read.
    (define (display-to object . port)
      (let ((port (to 'display port)) (object (%with-records-printed object)))
        (if (%type-of port)
            (put-string port (call-with-output-string (lambda (text) (display object text))))
            (display object port))))))
