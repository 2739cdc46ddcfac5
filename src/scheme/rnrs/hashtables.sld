;;; R6RS's hashtables, which are those of SRFI 69.

(define-library (rnrs hashtables)
  (export (rename hash equal-hash) hashtable-clear! (rename hash-table-exists? hashtable-contains?)
          hashtable-copy hashtable-delete! hashtable-entries
          (rename hash-table-equivalence-function hashtable-equivalence-function)
          hashtable-hash-function
          hashtable-keys hashtable-mutable? (rename hash-table-ref/default hashtable-ref)
          hashtable-set!
          (rename hash-table-size hashtable-size) hashtable-update! (rename hash-table? hashtable?)
          make-eq-hashtable make-eqv-hashtable make-hashtable string-ci-hash string-hash
          (rename hash symbol-hash))
  (import (scheme base) (srfi 69) (cekko mit) (cekko internal))
  (begin
    ;; An empty table that compares keys with `eq?`.  A size is ignored.
    (define (make-eq-hashtable . size) (make-hash-table eq?))

    ;; An empty table that compares keys with `eqv?`.  A size is ignored.
    (define (make-eqv-hashtable . size) (make-hash-table eqv?))

    ;; An empty table that hashes keys with `hasher` and compares them with `same?`.
    (define (make-hashtable hasher same? . size) (make-hash-table same? hasher))

    ;; Whether `table` can be changed through this library.
    (define (hashtable-mutable? table) (not (%note table)))

    (define (mutable who table)
      (if (%note table) (%expected who "a mutable hashtable" table) table))

    ;; Makes `value` the value for `key` in `table`.
    (define (hashtable-set! table key value)
      (hash-table-set! (mutable 'hashtable-set! table) key value))

    ;; Removes the entry for `key` from `table`.
    (define (hashtable-delete! table key) (hash-table-delete! (mutable 'hashtable-delete! table) key))

    ;; Replaces the value for `key`, or `default`, by the result of `change` on it.
    (define (hashtable-update! table key change default)
      (hash-table-update!/default (mutable 'hashtable-update! table) key change default))

    ;; Removes every entry of `table`.
    (define (hashtable-clear! table . size) (hash-table-clear! (mutable 'hashtable-clear! table)))

    ;; A copy of `table`, which is immutable unless `mutable?` is true.
    (define (hashtable-copy table . mutable?)
      (let ((copy (hash-table-copy table)))
        (unless (and (pair? mutable?) (car mutable?)) (%set-note! copy 'immutable))
        copy))

    ;; A vector of the keys of `table`.
    (define (hashtable-keys table) (list->vector (hash-table-keys table)))

    ;; A vector of the keys of `table`, and one of their values.
    (define (hashtable-entries table)
      (values (hashtable-keys table) (list->vector (hash-table-values table))))

    ;; The procedure that `table` hashes with, or `#f` if it compares with `eq?` or `eqv?`.
    (define (hashtable-hash-function table)
      (let ((hasher (hash-table-hash-function table)))
        (and (not (eq? hasher hash-by-identity)) hasher)))))
