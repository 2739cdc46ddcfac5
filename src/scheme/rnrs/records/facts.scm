;;; What is known of a record type.  `who` is the name that an error is reported under.

(define (parts who type)
  (or (%type-parts type) (%expected who "a record type" type)))

(define (parent-of who type) (cadr (parts who type)))

(define (inherited-count who type)
  (if (parent-of who type) (length (cddr (parts who (parent-of who type)))) 0))

(define (own-fields who type) (list-tail (cddr (parts who type)) (inherited-count who type)))

(define (field-index who type k)
  (unless (and (exact-integer? k) (< -1 k (length (own-fields who type))))
    (%expected who "the index of a field" k))
  (+ k (inherited-count who type)))

(define (fact who type key)
  (parts who type)
  (cond ((assq key (or (%note type) '())) => cdr) (else #f)))

;; Every field of an R7RS type counts as mutable.
(define (mutable? type k)
  (let ((specs (fact #f type 'specs)))
    (or (not specs) (eq? (car (list-ref specs k)) 'mutable))))
