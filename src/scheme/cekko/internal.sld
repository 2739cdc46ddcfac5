;;; What the standard libraries and the machine are built on. Programs cannot import it.

(define-library (cekko internal)
  (import (scheme base) (scheme case-lambda) (cekko syntax))
  (include "internal/dynamic.scm")
  (include "internal/evaluation.scm")
  (include "internal/expansion.scm")
  (include "internal/session.scm")
  (include "internal/run-time-expansion.scm")
  (include "internal/host.scm")
  (include "internal/identity.scm")
  (include "internal/printers.scm")
  (include "internal/lazy.scm"))
