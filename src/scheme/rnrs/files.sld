;;; R6RS's files.

(define-library (rnrs files)
  (export delete-file file-exists?)
  (import (scheme file)))
