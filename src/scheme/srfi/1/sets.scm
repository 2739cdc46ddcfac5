;;; Lists as sets.  `same?` always gets the element of the earlier list first.

(define (check-sets who sets)
  (for-each (lambda (set) (%length who set)) sets))

;; An empty table that tells the elements of `lists` apart as `same?` does, if there
;; is such a kind, and if there are enough `searches` to pay for it.
(define (table-for same? searches lists)
  (define (all? test) (every (lambda (list) (every test list)) lists))
  (and (> searches 16)
       (cond ((memq same? (list eq? eqv? equal?)) (%make-table same? #f))
             ((eq? same? string=?) (and (all? string?) (%make-table same? #f)))
             ((eq? same? char=?) (and (all? char?) (%make-table eqv? #f)))
             ((eq? same? =) (and (all? exact-integer?) (%make-table eqv? #f)))
             (else #f))))

(define (fill-table! table set)
  (for-each (lambda (element) (%table-set! table element #t)) set))

(define (flipped same?)
  (if (memq same? (list eq? eqv? equal? string=? char=? =))
      same?
      (lambda (a b) (same? b a))))

;; A step for `fold` that adds an element to a set, unless it is there.  The fold
;; starts from `set`, and goes through the lists `additions`.
(define (adjoiner same? set additions)
  (let ((seen (table-for same? (apply + (map length additions)) (cons set additions))))
    (cond (seen
           (fill-table! seen set)
           (lambda (new set)
             (cond ((%table-ref seen new #f) set)
                   (else (%table-set! seen new #t) (cons new set)))))
          (else
           (lambda (new set)
             (let loop ((rest set))
               (cond ((not (pair? rest)) (cons new set))
                     ((same? (car rest) new) set)
                     (else (loop (cdr rest))))))))))

;; A test of whether one of `elements` is in any of `sets`.
(define (in-any? same? elements sets)
  (let ((table (table-for same? (length elements) (cons elements sets))))
    (cond (table
           (for-each (lambda (set) (fill-table! table set)) sets)
           (lambda (element) (%table-ref table element #f)))
          (else
           (lambda (element)
             (any (lambda (set) (and (member element set same?) #t)) sets))))))

(define (subset? same? a b)
  (or (eq? a b)
      (every (in-any? same? a (list b)) a)))

;; Whether each of `sets` is a subset of the next.
(define (lset<= same? . sets)
  (check-sets 'lset<= sets)
  (each-with-next? (lambda (a b) (subset? same? a b)) sets))

;; Whether all of `sets` have the same elements.
(define (lset= same? . sets)
  (check-sets 'lset= sets)
  (each-with-next? (lambda (a b) (and (subset? same? a b) (subset? (flipped same?) b a)))
                   sets))

;; `set` with those of `elements` that it lacks added in front.
(define (lset-adjoin same? set . elements)
  (%length 'lset-adjoin set)
  (fold-one (adjoiner same? set (list elements)) set elements))

;; The elements that are in any of `sets`.
(define (lset-union same? . sets)
  (check-sets 'lset-union sets)
  (let ((sets (drop-while null? sets)))
    (if (null? sets)
        '()
        (let ((adjoin (adjoiner same? (car sets) (cdr sets))))
          (fold-one (lambda (set union) (if (eq? set union) set (fold-one adjoin union set)))
                    (car sets)
                    (cdr sets))))))

;; The elements of `set` that are in all of `others`.
(define (lset-intersection same? set . others)
  (check-sets 'lset-intersection (cons set others))
  (let ((tests (map (lambda (other) (in-any? same? set (list other))) others)))
    (filter (lambda (element) (every (lambda (in?) (in? element)) tests)) set)))

;; The elements of `set` that are in none of `others`.
(define (lset-difference same? set . others)
  (check-sets 'lset-difference (cons set others))
  (remove (in-any? same? set others) set))

;; The elements that are in an odd number of `sets`.
(define (lset-xor same? . sets)
  (check-sets 'lset-xor sets)
  (reduce (lambda (b a)
            (append-reverse (lset-difference same? a b)
                            (lset-difference (flipped same?) b a)))
          '()
          sets))

;; Two lists: the elements of `set` that are in none of `others`, and the rest.
(define (lset-diff+intersection same? set . others)
  (check-sets 'lset-diff+intersection (cons set others))
  (partition (negation (in-any? same? set others)) set))

;; The same as `lset-union`.
(define (lset-union! same? . sets) (apply lset-union same? sets))

;; The same as `lset-intersection`.
(define (lset-intersection! same? set . others) (apply lset-intersection same? set others))

;; The same as `lset-difference`.
(define (lset-difference! same? set . others) (apply lset-difference same? set others))

;; The same as `lset-xor`.
(define (lset-xor! same? . sets) (apply lset-xor same? sets))

;; The same as `lset-diff+intersection`.
(define (lset-diff+intersection! same? set . others)
  (apply lset-diff+intersection same? set others))
