;;; R6RS's ports.  Where one of R7RS can do the job, it is that, and any procedure takes it.  The
;;; others are soft ports, which only R6RS's procedures take.

(define-library (rnrs io ports)
  (export (rename is-binary? binary-port?) buffer-mode buffer-mode? bytevector->string
          call-with-bytevector-output-port (rename call-and-close call-with-port)
          (rename call-with-output-string call-with-string-output-port) (rename close close-port)
          current-error-port current-input-port current-output-port eof-object eof-object? eol-style
          error-handling-mode file-options (rename flush flush-output-port) get-bytevector-all
          get-bytevector-n get-bytevector-n! get-bytevector-some get-char get-datum get-line
          get-string-all get-string-n get-string-n! get-u8 (rename is-input? input-port?)
          latin-1-codec
          lookahead-char lookahead-u8 make-custom-binary-input-port
          make-custom-binary-input/output-port
          make-custom-binary-output-port make-custom-textual-input-port
          make-custom-textual-input/output-port make-custom-textual-output-port make-transcoder
          native-eol-style native-transcoder open-bytevector-input-port open-bytevector-output-port
          open-file-input-port open-file-input/output-port open-file-output-port
          (rename open-input-string open-string-input-port) open-string-output-port
          output-port-buffer-mode (rename is-output? output-port?) port-eof? port-has-port-position?
          port-has-set-port-position!? port-position port-transcoder (rename is-port? port?)
          put-bytevector put-char put-datum put-string put-u8 set-port-position! standard-error-port
          standard-input-port standard-output-port string->bytevector
          (rename is-textual? textual-port?) transcoded-port transcoder-codec transcoder-eol-style
          transcoder-error-handling-mode utf-16-codec utf-8-codec)
  (import (scheme base) (scheme file) (scheme read) (scheme write) (srfi 1) (srfi 13)
          (rnrs bytevectors)
          (rnrs conditions) (rnrs enums) (rnrs io conditions) (cekko classic) (cekko internal))
  (include "../../srfi/arguments.scm")
  (include "codecs.scm")
  (include "soft.scm")
  (include "transfer.scm")
  (include "transcoders.scm")
  (include "opening.scm"))
