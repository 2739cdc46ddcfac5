;;; SRFI 125: hash tables with comparators.  They are the tables of SRFI 69.

(define-library (srfi 125)
  (export (rename from-alist alist->hash-table) hash hash-by-identity hash-table hash-table->alist
          hash-table-clear! hash-table-contains? hash-table-copy hash-table-count
          (rename delete-keys! hash-table-delete!) hash-table-difference! hash-table-empty-copy
          hash-table-empty? hash-table-entries hash-table-equivalence-function hash-table-exists?
          hash-table-find (rename fold-table hash-table-fold) hash-table-for-each
          hash-table-hash-function
          hash-table-intern! hash-table-intersection! hash-table-keys hash-table-map hash-table-map!
          hash-table-map->list (rename hash-table-union! hash-table-merge!)
          (rename hash-table? hash-table-mutable?) hash-table-pop! hash-table-prune!
          (rename look-up hash-table-ref) hash-table-ref/default (rename set-entries! hash-table-set!)
          hash-table-size hash-table-unfold hash-table-union! (rename update! hash-table-update!)
          hash-table-update!/default hash-table-values (rename hash-table-for-each hash-table-walk)
          hash-table-xor! hash-table=? hash-table? (rename make-table make-hash-table) string-ci-hash
          string-hash)
  (import (scheme base) (srfi 69) (srfi 128) (cekko mit) (cekko shared) (cekko internal))
  (include "arguments.scm")
  (begin
    ;; An empty table for a comparator, or for an equivalence and perhaps a hash procedure.
    (define (make-table how . more)
      (cond ((not (comparator? how))
             (if (procedure? (first-or more #f))
                 (make-hash-table how (car more))
                 (make-hash-table how)))
            ((memq (comparator-equality-predicate how) (list eq? eqv? equal? string=?))
             => (lambda (found) (make-hash-table (car found))))
            (else (make-hash-table (comparator-equality-predicate how)
                                   (comparator-hash-function how)))))

    ;; A table of the keys and values, which alternate.
    (define (hash-table comparator . entries)
      (let ((table (make-table comparator)))
        (apply set-entries! table entries)
        table))

    ;; A table of the key and the value that `entry` gives for each seed, until `stop?` holds.
    (define (hash-table-unfold stop? entry next seed . how)
      (do ((table (apply make-table how)) (seed seed (next seed)))
          ((stop? seed) table)
        (let-values (((key value) (entry seed))) (hash-table-set! table key value))))

    ;; A table of the entries of `alist`, where the first for a key counts.
    (define (from-alist alist . how)
      (let ((table (apply make-table how)))
        (for-each (lambda (entry) (hash-table-set! table (car entry) (cdr entry))) (reverse alist))
        table))

    ;; Whether `table` has no entry.
    (define (hash-table-empty? table) (zero? (hash-table-size table)))

    ;; Whether the tables have the same keys, with values that `comparator` finds equal.
    (define (hash-table=? comparator a b)
      (and (= (hash-table-size a) (hash-table-size b))
           (hash-table-fold a
                            (lambda (key value same?)
                              (and same? (look-up b key (lambda () #f)
                                                  (lambda (other) (=? comparator value other)))))
                            #t)))

    ;; The value for `key`, passed through `success`.  If there is none, the result of `failure`.
    (define (look-up table key . handlers)
      (let ((value (hash-table-ref/default table key look-up)))
        (cond ((and (eq? value look-up) (not (hash-table-exists? table key)))
               (if (null? handlers) (hash-table-ref table key) ((car handlers))))
              (else ((first-or (skip handlers 1) values) value)))))

    ;; Stores the keys and values, which alternate.
    (define (set-entries! table . entries)
      (do ((entries entries (cddr entries)))
          ((null? entries))
        (hash-table-set! table (car entries) (cadr entries))))

    ;; Removes the entries for the `keys`, and returns how many there were.
    (define (delete-keys! table . keys)
      (let ((before (hash-table-size table)))
        (for-each (lambda (key) (hash-table-delete! table key)) keys)
        (- before (hash-table-size table))))

    ;; The value for `key`.  If there is none, the result of `failure` becomes that.
    (define (hash-table-intern! table key failure)
      (hash-table-ref table key
                      (lambda () (let ((value (failure))) (hash-table-set! table key value) value))))

    ;; Stores the result of `change` on what `hash-table-ref` gives.
    (define (update! table key change . handlers)
      (hash-table-set! table key (change (apply look-up table key handlers))))

    ;; Removes some entry, and returns its key and value.
    (define (hash-table-pop! table)
      (let ((entry (hash-table-find cons table
                                    (lambda ()
                                      (%expected 'hash-table-pop! "a table with an entry" table)))))
        (hash-table-delete! table (car entry))
        (values (car entry) (cdr entry))))

    ;; A list of the keys, and one of the values.
    (define (hash-table-entries table) (values (hash-table-keys table) (hash-table-values table)))

    ;; The first true result of `test` on a key and its value, or else the result of `failure`.
    (define (hash-table-find test table failure)
      (or (call/cc (lambda (return)
                     (hash-table-fold table (lambda (key value no)
                                              (cond ((test key value) => return) (else no))) #f)))
          (failure)))

    ;; A table like `table`, with the result of `change` on each value.
    (define (hash-table-map change table)
      (let ((new (hash-table-copy table)))
        (hash-table-map! (lambda (key value) (change value)) new)
        new))

    ;; Calls `procedure` on each key and its value.  The table may also come first.
    (define (hash-table-for-each procedure table)
      (if (hash-table? procedure)
          (hash-table-walk procedure table)
          (hash-table-walk table procedure)))

    ;; Replaces each value by the result of `change` on its key and it.
    (define (hash-table-map! change table)
      (hash-table-walk table (lambda (key value) (hash-table-set! table key (change key value)))))

    ;; The list of the results of `procedure` on each key and its value.
    (define (hash-table-map->list procedure table)
      (hash-table-fold table (lambda (key value rest) (cons (procedure key value) rest)) '()))

    ;; Calls `combine` on each key, its value and the result so far.  The table may also come first.
    (define (fold-table combine initial table)
      (if (hash-table? combine)
          (hash-table-fold combine initial table)
          (hash-table-fold table combine initial)))

    ;; Removes the entries whose key and value satisfy `unwanted?`.
    (define (hash-table-prune! unwanted? table)
      (hash-table-walk table (lambda (key value)
                               (when (unwanted? key value) (hash-table-delete! table key)))))

    ;; An empty table that compares keys as `table` does.
    (define (hash-table-empty-copy table)
      (make-hash-table (hash-table-equivalence-function table) (hash-table-hash-function table)))

    ;; Adds to `a` the entries of `b` whose keys it lacks.
    (define (hash-table-union! a b)
      (hash-table-walk b (lambda (key value) (hash-table-intern! a key (lambda () value))))
      a)

    ;; Removes from `a` the keys that `b` lacks.
    (define (hash-table-intersection! a b)
      (hash-table-prune! (lambda (key value) (not (hash-table-exists? b key))) a)
      a)

    ;; Removes from `a` the keys that `b` has.
    (define (hash-table-difference! a b)
      (hash-table-prune! (lambda (key value) (hash-table-exists? b key)) a)
      a)

    ;; Leaves in `a` the entries whose keys only one of the tables has.
    (define (hash-table-xor! a b)
      (hash-table-walk b (lambda (key value)
                           (when (zero? (delete-keys! a key)) (hash-table-set! a key value))))
      a)))
