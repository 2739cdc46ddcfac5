;;; R6RS's procedures that change pairs.

(define-library (rnrs mutable-pairs)
  (export set-car! set-cdr!)
  (import (scheme base)))
