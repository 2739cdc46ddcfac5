;;; Sorting and merging lists.

(define (check-list who proc list)
  (check-ordering who proc)
  (%length who list))

(define (sorted-vector who less? list)
  (check-list who less? list)
  (sort-private! less? (list->vector list)))

;; The pairs keep their order and the elements move, so `list` is still the head.
(define (sort-pairs! who less? list)
  (let ((sorted (sorted-vector who less? list)))
    (do ((i 0 (+ i 1))
         (rest list (cdr rest)))
        ((= i (vector-length sorted)) list)
      (set-car! rest (vector-ref sorted i)))))

;; A new list of the elements of `list`, sorted by `less?`.
(define (list-sort less? list)
  (vector->list (sorted-vector 'list-sort less? list)))

;; The same as `list-sort`, which keeps equal elements in their order.
(define (list-stable-sort less? list)
  (vector->list (sorted-vector 'list-stable-sort less? list)))

;; Sorts `list` itself by `less?`, and returns it.
(define (list-sort! less? list) (sort-pairs! 'list-sort! less? list))

;; The same as `list-sort!`, which keeps equal elements in their order.
(define (list-stable-sort! less? list) (sort-pairs! 'list-stable-sort! less? list))

;; Whether no element of `list` is `less?` than the one before it.
(define (list-sorted? less? list)
  (check-list 'list-sorted? less? list)
  (or (null? list) (not (any less? (cdr list) list))))

;; A sorted list of the elements of the sorted lists `a` and `b`.
(define (list-merge less? a b)
  (check-list 'list-merge less? a)
  (check-list 'list-merge less? b)
  (let loop ((a a) (b b) (merged '()))
    (cond ((null? a) (append-reverse merged b))
          ((null? b) (append-reverse merged a))
          ((less? (car b) (car a)) (loop a (cdr b) (cons (car b) merged)))
          (else (loop (cdr a) b (cons (car a) merged))))))

;; Like `list-merge`, but relinks the pairs of `a` and `b`.
(define (list-merge! less? a b)
  (check-list 'list-merge! less? a)
  (check-list 'list-merge! less? b)
  (let ((anchor (list #f)))
    (let loop ((last anchor) (a a) (b b))
      (cond ((null? a) (set-cdr! last b))
            ((null? b) (set-cdr! last a))
            ((less? (car b) (car a)) (set-cdr! last b) (loop b a (cdr b)))
            (else (set-cdr! last a) (loop a (cdr a) b))))
    (cdr anchor)))

;; A new list of the first of each run of `same?` elements in `list`.
(define (list-delete-neighbor-dups same? list)
  (check-list 'list-delete-neighbor-dups same? list)
  (list-delete-neighbor-dups! same? (list-copy list)))

;; Like `list-delete-neighbor-dups`, but unlinks pairs from `list` itself.
(define (list-delete-neighbor-dups! same? list)
  (check-list 'list-delete-neighbor-dups! same? list)
  (let loop ((last list))
    (cond ((or (null? last) (null? (cdr last))) list)
          ((same? (car last) (cadr last)) (set-cdr! last (cddr last)) (loop last))
          (else (loop (cdr last))))))
