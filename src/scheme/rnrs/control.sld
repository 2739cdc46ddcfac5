;;; R6RS's further forms of control.

(define-library (rnrs control)
  (export case-lambda do unless when)
  (import (scheme base) (scheme case-lambda)))
