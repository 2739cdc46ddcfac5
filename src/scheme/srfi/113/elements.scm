;;; Making sets and bags, and changing one element.

;; The table maps each element to a pair of the one that is kept and its count, which is positive.
(define-record-type <set> (collection multiple? comparator table) collection?
  (multiple? multiple?) (comparator comparator-of) (table table-of))

(define (empty multiple? comparator) (collection multiple? comparator (make-hash-table comparator)))
(define (entry set element) (hash-table-ref/default (table-of set) element #f))

(define (put! set element count)
  (if (> count 0)
      (hash-table-set! (table-of set) element
                       (cons (set-member set element element) (if (multiple? set) count 1)))
      (hash-table-delete! (table-of set) element))
  set)

;; Whether `object` is a set.
(define (set? object) (and (collection? object) (not (multiple? object))))

;; Whether `object` is a bag.
(define (bag? object) (and (collection? object) (multiple? object)))

;; A set of the `elements`.
(define (set comparator . elements) (list->set comparator elements))

;; A bag of the `elements`.
(define (bag comparator . elements) (list->bag comparator elements))

;; A set of the list `elements`.
(define (list->set comparator elements) (list->set! (empty #f comparator) elements))

;; A bag of the list `elements`.
(define (list->bag comparator elements) (list->set! (empty #t comparator) elements))

;; Adds the list `elements` to `set`, and returns that.
(define (list->set! set elements)
  (fold (lambda (element set) (bag-increment! set element 1)) set elements))

(define (unfolded make arguments)
  (if (comparator? (car arguments))
      (make (car arguments) (apply unfold (cdr arguments)))
      (make (last arguments) (apply unfold (drop-right arguments 1)))))

;; A set of what `unfold` gives of a stop test, a mapper, a successor and a seed.  The comparator
;; comes before or after those.
(define (set-unfold . arguments) (unfolded list->set arguments))

;; As `set-unfold`, for a bag.
(define (bag-unfold . arguments) (unfolded list->bag arguments))

;; A bag of the elements and counts in `alist`.
(define (alist->bag comparator alist)
  (fold (lambda (entry bag)
          (if (set-contains? bag (car entry)) bag (put! bag (car entry) (cdr entry))))
        (empty #t comparator)
        alist))

;; The comparator of the elements of `set`.
(define (set-element-comparator set) (comparator-of set))

;; Whether `set` has `element`.
(define (set-contains? set element) (and (entry set element) #t))

;; The element of `set` that equals `element`, or `default`.
(define (set-member set element default) (cond ((entry set element) => car) (else default)))

;; How often `bag` has `element`.
(define (bag-element-count bag element) (cond ((entry bag element) => cdr) (else 0)))

;; Adds `element` so many times, and returns the bag.
(define (bag-increment! bag element count)
  (put! bag element (+ (bag-element-count bag element) count)))

;; Removes `element` at most so many times, and returns the bag.
(define (bag-decrement! bag element count) (bag-increment! bag element (- count)))

;; A new set with the same elements.
(define (set-copy set)
  (collection (multiple? set) (comparator-of set) (hash-table-copy (table-of set) #t)))

;; Adds the `elements`, and returns the set.
(define (set-adjoin! set . elements) (list->set! set elements))

;; A copy with the `elements` too.
(define (set-adjoin set . elements) (list->set! (set-copy set) elements))

;; Puts `element` in the place of one that equals it, and returns the set.
(define (set-replace! set element)
  (let ((count (bag-element-count set element)))
    (put! (put! set element 0) element count)))

;; As `set-replace!`, on a copy.
(define (set-replace set element) (set-replace! (set-copy set) element))

;; Removes each of the list `elements` once, and returns the set.
(define (set-delete-all! set elements)
  (fold (lambda (element set) (bag-decrement! set element 1)) set elements))

;; As `set-delete-all!`, on a copy.
(define (set-delete-all set elements) (set-delete-all! (set-copy set) elements))

;; Removes each of the `elements` once, and returns the set.
(define (set-delete! set . elements) (set-delete-all! set elements))

;; As `set-delete!`, on a copy.
(define (set-delete set . elements) (set-delete-all set elements))

;; Calls `(failure insert ignore)` or `(success found update remove)`, which decide what becomes of `element`.
(define (set-search! set element failure success)
  (if (set-contains? set element)
      (success (set-member set element #f)
               (lambda (new result) (values (set-adjoin! (set-delete! set element) new) result))
               (lambda (result) (values (set-delete! set element) result)))
      (failure (lambda (result) (values (set-adjoin! set element) result))
               (lambda (result) (values set result)))))
