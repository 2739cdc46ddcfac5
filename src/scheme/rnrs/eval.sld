;;; R6RS's `eval`.

(define-library (rnrs eval)
  (export environment eval)
  (import (scheme eval)))
