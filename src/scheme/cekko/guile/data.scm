;;; Lists, tables, strings and numbers.

(define (alist-set! find alist key value)
  (cond ((find key alist) => (lambda (entry) (set-cdr! entry value) alist))
        (else (acons key value alist))))

;; `alist` with `value` for `key`, which is found by `equal?`.  An old entry is changed.
(define (assoc-set! alist key value) (alist-set! assoc alist key value))

;; As `assoc-set!`, by `eq?`.
(define (assq-set! alist key value) (alist-set! assq alist key value))

;; As `assoc-set!`, by `eqv?`.
(define (assv-set! alist key value) (alist-set! assv alist key value))

;; `alist` without the first entry for `key`, which is found by `equal?`.
(define (assoc-remove! alist key) (delq! (assoc key alist) alist))

;; As `assoc-remove!`, by `eq?`.
(define (assq-remove! alist key) (delq! (assq key alist) alist))

;; As `assoc-remove!`, by `eqv?`.
(define (assv-remove! alist key) (delq! (assv key alist) alist))

;; As `delq`, but may change `items`.
(define (delq! object items) (delete! object items eq?))

;; Two sorted lists as one.  `less?` may also come first, as in Chez.
(define (merge a b less?)
  (if (procedure? a) (list-merge a b less?) (list-merge less? a b)))

;; Whether the list or vector `sequence` is in order.
(define (sorted? sequence less?)
  ((if (vector? sequence) vector-sorted? list-sorted?) less? sequence))

;; As `hash-ref`, with keys compared by `eqv?`.
(define (hashq-ref table key . default) (apply hash-ref table (%identity-key key) default))

;; As `hash-set!`, with keys compared by `eqv?`.
(define (hashq-set! table key value) (hash-set! table (%identity-key key) value))

;; As `hash-remove!`, with keys compared by `eqv?`.
(define (hashq-remove! table key) (hash-remove! table (%identity-key key)))

;; A table of the entries of `alist`, for `hashq-ref`.
(define (alist->hashq-table alist)
  (alist->hash-table (map (lambda (entry) (cons (%identity-key (car entry)) (cdr entry))) alist)))

;; The number of entries of `table` whose key and value satisfy `wanted?`.
(define (hash-count wanted? table)
  (hash-fold (lambda (key value n) (if (wanted? key value) (+ n 1) n)) 0 table))

;; `string` with `new` in the place of each `old`.
(define (string-replace-substring string old new)
  (let replace ((start 0) (parts '()))
    (let ((at (and (not (string-null? old)) (string-contains string old start))))
      (if at
          (replace (+ at (string-length old)) (cons* new (substring string start at) parts))
          (string-concatenate-reverse parts (string-drop string start))))))

;; What `write`, or else `print`, writes of `object`.
(define (object->string object . print)
  (call-with-output-string (lambda (port) ((if (pair? print) (car print) write) object port))))

;; Writes `objects` as a comment, and returns the last.
(define (peek . objects)
  (format #t "~%;;; ~s~%" objects)
  (last objects))

;; Positive infinity.
(define (inf) +inf.0)

;; The logarithm of `z` to the base 10.
(define (log10 z) (log z 10))

;; `base` to the power `exponent`, modulo `modulus`.
(define (modulo-expt base exponent modulus)
  (unless (and (exact-integer? exponent) (>= exponent 0))
    (%expected 'modulo-expt "a non-negative exact integer" exponent))
  (do ((base base (modulo (* base base) modulus))
       (left exponent (quotient left 2))
       (result (modulo 1 modulus) (if (odd? left) (modulo (* result base) modulus) result)))
      ((= left 0) result)))
