;;; Lists, vectors and hash tables.

;; Folds from the left.  Unlike `fold`, it passes `combine` the result so far first.
(define (fold-left combine initial items . more)
  (%length 'fold-left items)
  (if (null? more)
      (fold (lambda (item result) (combine result item)) initial items)
      (fold (lambda (row result) (apply combine result row)) initial (apply zip items more))))

;; Another name for `take`.
(define list-head take)

;; A new list of all but the last element of `items`.
(define (except-last-pair items)
  (if (pair? items)
      (drop-right items 1)
      (%expected 'except-last-pair "a pair" items)))

;; Another name for `alist-cons`.
(define acons alist-cons)

;; The value of `key` in `alist`, found by `equal?`, or `#f`.
(define (assoc-ref alist key) (cond ((assoc key alist) => cdr) (else #f)))

;; The value of `key` in `alist`, found by `eq?`, or `#f`.
(define (assq-ref alist key) (cond ((assq key alist) => cdr) (else #f)))

;; The value of `key` in `alist`, found by `eqv?`, or `#f`.
(define (assv-ref alist key) (cond ((assv key alist) => cdr) (else #f)))

;; A new vector of the elements of `vector` from `start` up to `end`.
(define (subvector vector start end)
  (vector-copy vector start end))

;; A vector of `size` elements, each the value of `element` at its index.
(define (make-initialized-vector size element)
  (let ((vector (make-vector size)))
    (do ((index 0 (+ index 1)))
        ((= index size) vector)
      (vector-set! vector index (element index)))))

;; A new vector of `size` elements that begins with those of `vector`.
(define (vector-grow vector size)
  (let ((grown (make-vector size)))
    (vector-copy! grown 0 vector)
    grown))

;; A new hash table that compares keys with `equal?`.  A size is ignored.
(define (make-equal-hash-table . size) (make-hash-table equal?))

;; A new hash table that compares keys with `eqv?`.  A size is ignored.
(define (make-strong-eqv-hash-table . size) (make-hash-table eqv?))

;; The value of `key` in `table`, or else `default`, or else `#f`.
(define hash-ref
  (case-lambda
    ((table key) (hash-table-ref/default table key #f))
    ((table key default) (hash-table-ref/default table key default))))

;; Another name for `hash-table-set!`.
(define hash-set! hash-table-set!)

;; Another name for `hash-table-ref/default`.
(define hash-table/get hash-table-ref/default)

;; Another name for `hash-table-set!`.
(define hash-table/put! hash-table-set!)

;; Another name for `hash-table-delete!`.
(define hash-remove! hash-table-delete!)

;; Calls `procedure` with each key of `table` and its value.
(define (hash-for-each procedure table)
  (hash-fold (lambda (key value nothing) (procedure key value) nothing) (void) table))

;; Calls `combine` with each key of `table`, its value and the result so far.
(define (hash-fold combine initial table)
  (hash-table-fold table (lambda (key value result) (combine (%plain-key key) value result)) initial))

;; The list of the results of `procedure` on each key of `table` and its value.
(define (hash-map->list procedure table)
  (hash-fold (lambda (key value rest) (cons (procedure key value) rest)) '() table))
