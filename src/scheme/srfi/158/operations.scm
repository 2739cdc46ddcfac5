;;; Generators made of others.

(define (next-of-each generators)
  (let ((items (map-in-order (lambda (next) (next)) generators)))
    (and (not (any eof-object? items)) items)))

;; The results of `procedure` on the values of the generators, side by side.
(define (gmap procedure . generators)
  (lambda () (cond ((next-of-each generators) => (lambda (items) (apply procedure items)))
                   (else (eof-object)))))

(define (concatenation generators)
  (let ((current eof-object))
    (define (next)
      (let ((value (current)))
        (if (eof-object? value)
            (let ((following (generators)))
              (cond ((eof-object? following) following)
                    (else (set! current following) (next))))
            value)))
    next))

;; The values of the generators, one after the other.
(define (gappend . generators) (concatenation (list->generator generators)))

;; The items, and then the values of the last argument.
(define (gcons* . items) (gappend (list->generator (drop-right items 1)) (last items)))

;; The elements of the lists that `lists` gives.
(define (gflatten lists) (concatenation (gmap list->generator lists)))

;; Lists of `size` values each.  The last is filled up with `padding`, if that is given.
(define (ggroup source size . padding)
  (lambda ()
    (let ((group (generator->list source size)))
      (cond ((null? group) (eof-object))
            ((null? padding) group)
            (else (append group (make-list (- size (length group)) (car padding))))))))

;; The values of sorted generators, in order.
(define (gmerge less? first . rest)
  (define (merge a b)
    (let ((x (a)) (y (b)))
      (lambda ()
        (if (and (not (eof-object? y)) (or (eof-object? x) (less? y x)))
            (let ((value y)) (set! y (b)) value)
            (let ((value x)) (set! x (a)) value)))))
  (fold (lambda (next merged) (merge merged next)) first rest))

;; The first values of `(procedure value ... seed)`, whose second is the next seed.
(define (gcombine procedure seed . generators)
  (apply gmap
         (lambda items
           (let-values (((value next) (apply procedure (append items (list seed)))))
             (set! seed next)
             value))
         generators))

;; The values that satisfy `wanted?`.
(define (gfilter wanted? source)
  (lambda ()
    (do ((value (source) (source)))
        ((or (eof-object? value) (wanted? value)) value))))

;; The values that do not satisfy `unwanted?`.
(define (gremove unwanted? source) (gfilter (lambda (value) (not (unwanted? value))) source))

;; The values for which `(procedure value seed)` gives true, and then the next seed.
(define (gstate-filter procedure seed source)
  (gfilter (lambda (value)
             (let-values (((keep? next) (procedure value seed))) (set! seed next) keep?))
           source))

;; The first `count` values, filled up with `padding` if that is given.
(define (gtake source count . padding)
  (let ((source (if (null? padding) source (gappend source (circular-generator (car padding))))))
    (gmap (lambda (k) (source)) (make-range-generator 0 count))))

;; The values after the first `count`.
(define (gdrop source count)
  (gstate-filter (lambda (value left) (values (<= left 0) (- left 1))) count source))

;; The values before the first that does not satisfy `wanted?`.
(define (gtake-while wanted? source)
  (lambda ()
    (let ((value (source)))
      (cond ((or (eof-object? value) (wanted? value)) value)
            (else (set! source eof-object) (eof-object))))))

;; The values from the first that does not satisfy `unwanted?`.
(define (gdrop-while unwanted? source)
  (gstate-filter (lambda (value begun?)
                   (let ((keep? (or begun? (not (unwanted? value))))) (values keep? keep?)))
                 #f source))

;; The values that are not `same?` as `item`, by `equal?` unless that is given.
(define (gdelete item source . same?)
  (gremove (lambda (value) ((first-or same? equal?) item value)) source))

;; The first value of each run of equal ones.
(define (gdelete-neighbor-dups source . same?)
  (gstate-filter (lambda (value last)
                   (if (and last ((first-or same? equal?) (car last) value))
                       (values #f last)
                       (values #t (list value))))
                 #f source))

;; The values at the rising indices that `indices` gives.
(define (gindex source indices)
  (let ((passed 0))
    (gmap (lambda (index)
            (let ((value ((gdrop source (- index passed)))))
              (set! passed (+ index 1))
              value))
          indices)))

;; The values for which `truths` gives true.
(define (gselect source truths) (gmap car (gfilter cdr (gmap cons source truths))))
