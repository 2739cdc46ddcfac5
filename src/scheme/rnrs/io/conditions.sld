;;; The conditions that R6RS's libraries of ports and files all export.

(define-library (rnrs io conditions)
  (export &i/o &i/o-decoding &i/o-encoding &i/o-file-already-exists &i/o-file-does-not-exist
          &i/o-file-is-read-only &i/o-file-protection &i/o-filename &i/o-invalid-position &i/o-port
          &i/o-read &i/o-write i/o-decoding-error? i/o-encoding-error-char i/o-encoding-error?
          i/o-error-filename i/o-error-port i/o-error-position i/o-error?
          i/o-file-already-exists-error?
          i/o-file-does-not-exist-error? i/o-file-is-read-only-error? i/o-file-protection-error?
          i/o-filename-error? i/o-invalid-position-error? i/o-port-error? i/o-read-error?
          i/o-write-error? make-i/o-decoding-error make-i/o-encoding-error make-i/o-error
          make-i/o-file-already-exists-error make-i/o-file-does-not-exist-error
          make-i/o-file-is-read-only-error make-i/o-file-protection-error make-i/o-filename-error
          make-i/o-invalid-position-error make-i/o-port-error make-i/o-read-error
          make-i/o-write-error)
  (import (scheme base) (rnrs conditions))
  (begin
    ;; A failure of input or output.
    (define-condition-type &i/o &error make-i/o-error i/o-error?)

    ;; A failure to read.
    (define-condition-type &i/o-read &i/o make-i/o-read-error i/o-read-error?)

    ;; A failure to write.
    (define-condition-type &i/o-write &i/o make-i/o-write-error i/o-write-error?)

    ;; A position that a port does not have.
    (define-condition-type &i/o-invalid-position &i/o make-i/o-invalid-position-error
      i/o-invalid-position-error? (position i/o-error-position))

    ;; A failure that concerns a file.
    (define-condition-type &i/o-filename &i/o make-i/o-filename-error i/o-filename-error?
      (filename i/o-error-filename))

    ;; A file that may not be used.
    (define-condition-type &i/o-file-protection &i/o-filename make-i/o-file-protection-error
      i/o-file-protection-error?)

    ;; A file that may not be written.
    (define-condition-type &i/o-file-is-read-only &i/o-file-protection
      make-i/o-file-is-read-only-error i/o-file-is-read-only-error?)

    ;; A file that should not exist.
    (define-condition-type &i/o-file-already-exists &i/o-filename make-i/o-file-already-exists-error
      i/o-file-already-exists-error?)

    ;; A file that should exist.
    (define-condition-type &i/o-file-does-not-exist &i/o-filename make-i/o-file-does-not-exist-error
      i/o-file-does-not-exist-error?)

    ;; A failure that concerns a port.
    (define-condition-type &i/o-port &i/o make-i/o-port-error i/o-port-error? (port i/o-error-port))

    ;; Bytes that are no character.
    (define-condition-type &i/o-decoding &i/o-port make-i/o-decoding-error i/o-decoding-error?)

    ;; A character that has no bytes.
    (define-condition-type &i/o-encoding &i/o-port make-i/o-encoding-error i/o-encoding-error?
      (char i/o-encoding-error-char))))
