;;; The operations, on native and custom tables alike.

;; What a lookup gives for a missing key.  No program can store it.
(define absent (list 'absent))

;; Numbers that are = have the same exact parts, unless those are infinite.
(define (number-hash number)
  (define (canonical part)
    (if (and (inexact? part) (rational? part)) (exact part) part))
  (hash (cons (canonical (real-part number)) (canonical (imag-part number)))))

(define (char-ci-hash char) (hash (char-foldcase char)))

(define (default-hash equivalence)
  (cond ((or (eq? equivalence eq?) (eq? equivalence eqv?)) hash-by-identity)
        ((eq? equivalence string=?) string-hash)
        ((eq? equivalence string-ci=?) string-ci-hash)
        ((eq? equivalence char-ci=?) char-ci-hash)
        ((eq? equivalence =) number-hash)
        (else hash)))

;; An empty table that compares keys with `equivalence`, or else `equal?`, and
;; hashes them with `hasher`.  Further arguments are ignored.
(define make-hash-table
  (case-lambda
    (() (%make-table equal? #f))
    ((equivalence)
     ;; Guile's procedure of this name takes a size.
     (if (exact-integer? equivalence)
         (make-hash-table)
         (make-hash-table equivalence (default-hash equivalence))))
    ((equivalence hasher . ignored)
     (unless (procedure? equivalence)
       (%expected 'make-hash-table "an equivalence procedure" equivalence))
     (unless (procedure? hasher)
       (%expected 'make-hash-table "a hash procedure" hasher))
     (or (and (or (eq? hasher hash) (eq? hasher (default-hash equivalence)))
              (%make-table equivalence #f))
         (make-custom-table equivalence hasher)))))

;; A table of the entries of `alist`, where the first for a key counts.  Further
;; arguments go to `make-hash-table`.
(define (alist->hash-table alist . arguments)
  (%length 'alist->hash-table alist)
  (let ((table (apply make-hash-table arguments)))
    (for-each (lambda (entry)
                (unless (pair? entry)
                  (%expected 'alist->hash-table "a pair in the association list" entry))
                (unless (hash-table-exists? table (car entry))
                  (hash-table-set! table (car entry) (cdr entry))))
              alist)
    table))

;; Whether `object` is a hash table.
(define (hash-table? object)
  (or (%table? object) (custom-table? object)))

;; The procedure that `table` compares keys with.
(define (hash-table-equivalence-function table)
  (if (%table? table)
      (case (%table-equivalence table)
        ((eq?) eq?)
        ((eqv?) eqv?)
        ((equal?) equal?)
        (else string=?))
      (custom-equivalence (checked 'hash-table-equivalence-function table))))

;; The procedure that `table` hashes keys with.
(define (hash-table-hash-function table)
  (if (%table? table)
      (default-hash (hash-table-equivalence-function table))
      (custom-hash (checked 'hash-table-hash-function table))))

;; These two are macros to spare the common case a call.
(define-syntax lookup
  (syntax-rules ()
    ((_ who table key default)
     (if (%table? table)
         (%table-ref table key default)
         (custom-ref (checked who table) key default)))))

(define-syntax store!
  (syntax-rules ()
    ((_ who table key value)
     (if (%table? table)
         (%table-set! table key value)
         (custom-set! (checked who table) key value)))))

;; The value for `key` in `table`.  If there is none, the result of calling
;; `missing`, or else an error.
(define hash-table-ref
  (case-lambda
    ((table key)
     (let ((value (lookup 'hash-table-ref table key absent)))
       (if (eq? value absent) (error "hash-table-ref: no value for the key" key) value)))
    ((table key missing)
     (let ((value (lookup 'hash-table-ref table key absent)))
       (if (eq? value absent) (missing) value)))))

;; The value for `key` in `table`, or `default`.
(define (hash-table-ref/default table key default)
  (lookup 'hash-table-ref/default table key default))

;; Whether `table` has a value for `key`.
(define (hash-table-exists? table key)
  (not (eq? (lookup 'hash-table-exists? table key absent) absent)))

;; Makes `value` the value for `key` in `table`.
(define (hash-table-set! table key value)
  (store! 'hash-table-set! table key value))

;; Removes the entry for `key` from `table`, if there is one.
(define (hash-table-delete! table key)
  (if (%table? table)
      (%table-delete! table key)
      (custom-delete! (checked 'hash-table-delete! table) key)))

;; Replaces the value for `key` by the result of `proc` on it.  If there is none,
;; `proc` gets the result of calling `missing`, or else that is an error.
(define hash-table-update!
  (case-lambda
    ((table key proc) (hash-table-update! table key proc #f))
    ((table key proc missing)
     (let* ((old (lookup 'hash-table-update! table key absent))
            (new (proc (cond ((not (eq? old absent)) old)
                             (missing (missing))
                             (else (error "hash-table-update!: no value for the key" key))))))
       (store! 'hash-table-update! table key new)))))

;; Replaces the value for `key`, or `default` if there is none, by the result of
;; `proc` on it.
(define (hash-table-update!/default table key proc default)
  (let ((new (proc (lookup 'hash-table-update!/default table key default))))
    (store! 'hash-table-update!/default table key new)))

;; The number of entries in `table`.
(define (hash-table-size table)
  (if (%table? table)
      (%table-size table)
      (custom-size (checked 'hash-table-size table))))

;; Works on a snapshot, so `kons` may change the table.  The entries are fetched a
;; few hundred at a time, so a fold that is left early pays nothing for the rest.
(define (native-fold table kons knil)
  (let ((snapshot (%table-snapshot table)))
    (do ((part 0 (+ part 1))
         (state knil (fold-part (%snapshot-entries snapshot part) kons state)))
        ((= part (vector-length snapshot)) state))))

(define (fold-part entries kons knil)
  (do ((i 0 (+ i 2))
       (state knil (kons (vector-ref entries i) (vector-ref entries (+ i 1)) state)))
      ((= i (vector-length entries)) state)))

(define (fold-entries who table kons knil)
  (if (%table? table)
      (native-fold table kons knil)
      (custom-fold (checked who table) kons knil)))

;; Calls `(kons key value state)` for each entry of `table`.  The state is `knil`
;; at first, and then the last result.
(define (hash-table-fold table kons knil)
  (fold-entries 'hash-table-fold table kons knil))

;; Calls `(proc key value)` for each entry of `table`.
(define (hash-table-walk table proc)
  (fold-entries 'hash-table-walk
                table
                (lambda (key value nothing) (proc key value) nothing)
                (if #f #f)))

;; A list of the keys of `table`.
(define (hash-table-keys table)
  (fold-entries 'hash-table-keys table (lambda (key value rest) (cons key rest)) '()))

;; A list of the values in `table`.
(define (hash-table-values table)
  (fold-entries 'hash-table-values table (lambda (key value rest) (cons value rest)) '()))

;; A new association list of the entries of `table`.
(define (hash-table->alist table)
  (fold-entries 'hash-table->alist
                table
                (lambda (key value rest) (cons (cons key value) rest))
                '()))

;; A new table of the same kind as `table`, with the same entries.
(define (hash-table-copy table . ignored)
  (if (%table? table)
      (%table-copy table)
      (let ((table (checked 'hash-table-copy table)))
        (hash-table-merge! (make-custom-table (custom-equivalence table) (custom-hash table))
                           table))))

;; Stores each entry of `other` in `table`, and returns `table`.
(define (hash-table-merge! table other)
  (fold-entries 'hash-table-merge!
                other
                (lambda (key value table) (hash-table-set! table key value) table)
                (if (%table? table) table (checked 'hash-table-merge! table))))
