;;; R6RS's procedures that change strings.

(define-library (rnrs mutable-strings)
  (export string-fill! string-set!)
  (import (scheme base)))
