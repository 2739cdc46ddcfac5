;;; SRFI 69: hash tables.
;;;
;;; A table for eq?, eqv?, equal? or string=? is native, and each operation on it
;;; is one test and one builtin.  Any other is a custom table: see 69/custom.scm.

(define-library (srfi 69)
  (export alist->hash-table hash hash-by-identity hash-table->alist
          hash-table-copy hash-table-delete! hash-table-equivalence-function
          hash-table-exists? hash-table-fold hash-table-hash-function
          hash-table-keys hash-table-merge! hash-table-ref hash-table-ref/default
          hash-table-set! hash-table-size hash-table-update!
          hash-table-update!/default hash-table-values hash-table-walk hash-table?
          make-hash-table string-ci-hash string-hash)
  (import (scheme base) (scheme case-lambda) (scheme char) (scheme complex) (cekko internal))
  (include "69/custom.scm")
  (include "69/tables.scm"))
