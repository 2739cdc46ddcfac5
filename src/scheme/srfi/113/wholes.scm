;;; Operations on all the elements.

;; A list of pairs of each element and its count.
(define (bag->alist bag) (alist-copy (hash-table-values (table-of bag))))

;; Calls `combine` on each distinct element, its count and the result so far.
(define (bag-fold-unique combine initial bag)
  (hash-table-fold (lambda (key entry result) (combine (car entry) (cdr entry) result)) initial
                   (table-of bag)))

;; Calls `procedure` on each distinct element and its count.
(define (bag-for-each-unique procedure bag)
  (bag-fold-unique (lambda (element count nothing) (procedure element count) nothing) (if #f #f) bag))

;; A list of the elements.
(define (set->list set)
  (bag-fold-unique (lambda (element count rest) (append! (make-list count element) rest)) '() set))

;; The number of distinct elements.
(define (bag-unique-size bag) (hash-table-size (table-of bag)))

;; The number of elements.
(define (set-size set)
  (if (multiple? set)
      (bag-fold-unique (lambda (element count sum) (+ count sum)) 0 set)
      (bag-unique-size set)))

;; Whether `set` has no element.
(define (set-empty? set) (zero? (bag-unique-size set)))

;; Whether no element is in both.
(define (set-disjoint? a b) (not (set-any? (lambda (element) (set-contains? b element)) a)))

;; An element that satisfies `wanted?`, or else the result of `failure`.
(define (set-find wanted? set failure)
  (cond ((find-tail wanted? (set->list set)) => car) (else (failure))))

;; The number of elements that satisfy `wanted?`.
(define (set-count wanted? set) (count wanted? (set->list set)))

;; Whether some element satisfies `wanted?`.
(define (set-any? wanted? set) (and (any wanted? (set->list set)) #t))

;; Whether every element satisfies `wanted?`.
(define (set-every? wanted? set) (and (every wanted? (set->list set)) #t))

;; The results of `procedure` on each element, under `comparator`.
(define (set-map comparator procedure set)
  (if (comparator? procedure)
      (set-map procedure comparator set)
      (list->set! (empty (multiple? set) comparator) (map procedure (set->list set)))))

;; Calls `procedure` on each element.
(define (set-for-each procedure set) (for-each procedure (set->list set)))

;; Calls `combine` on each element and the result so far.
(define (set-fold combine initial set) (fold combine initial (set->list set)))

;; Removes the elements that satisfy `unwanted?`, and returns the set.
(define (set-remove! unwanted? set)
  (hash-table-prune! (lambda (key entry) (unwanted? (car entry))) (table-of set))
  set)

;; As `set-remove!`, on a copy.
(define (set-remove unwanted? set) (set-remove! unwanted? (set-copy set)))

;; Keeps only the elements that satisfy `wanted?`, and returns the set.
(define (set-filter! wanted? set) (set-remove! (lambda (element) (not (wanted? element))) set))

;; As `set-filter!`, on a copy.
(define (set-filter wanted? set) (set-filter! wanted? (set-copy set)))

;; The elements that satisfy `wanted?`, and the others.
(define (set-partition wanted? set)
  (let ((wanted (set-filter wanted? set)))
    (values wanted (set-difference set wanted))))

;; Another name for `set-partition`.
(define set-partition! set-partition)

;; The operation that sets each count in its first argument by `combine`, and the same on a copy.
(define (by-counts combine)
  (define (change! set . others)
    (for-each (lambda (other)
                (let* ((elements (map car (append (bag->alist set) (bag->alist other))))
                       (counts (map (lambda (element)
                                      (combine (bag-element-count set element)
                                               (bag-element-count other element)))
                                    elements)))
                  (for-each (lambda (element count) (put! set element count)) elements counts)))
              others)
    set)
  (values change! (lambda (set . others) (apply change! (set-copy set) others))))

;; The elements that any of the sets has.
(define-values (set-union! set-union) (by-counts max))

;; The elements that all the sets have.
(define-values (set-intersection! set-intersection) (by-counts min))

;; The elements of the first set that the others lack.
(define-values (set-difference! set-difference) (by-counts -))

;; The elements that just one of two sets has.
(define-values (set-xor! set-xor) (by-counts (lambda (a b) (abs (- a b)))))

;; The elements of all the bags, with their counts added.
(define-values (bag-sum! bag-sum) (by-counts +))

;; Multiplies every count by `n`, and returns the bag.
(define (bag-product! n bag)
  (bag-fold-unique (lambda (element count bag) (put! bag element (* n count))) bag bag))

;; As `bag-product!`, on a copy.
(define (bag-product n bag) (bag-product! n (set-copy bag)))

;; A set of the elements of `bag`.
(define (bag->set bag) (bag-sum! (empty #f (comparator-of bag)) bag))

;; A bag of the elements of `set`.
(define (set->bag set) (set->bag! (empty #t (comparator-of set)) set))

;; Adds the elements of `set` to `bag`, and returns that.
(define (set->bag! bag set) (bag-sum! bag set))

(define (within? a b)
  (every (lambda (entry) (<= (cdr entry) (bag-element-count b (car entry)))) (bag->alist a)))

(define (chained holds?)
  (lambda (first . rest) (every holds? (cons first rest) rest)))

;; Whether each set equals the next, or is a subset or a superset of it.
(define-values (set=? set<=? set>=? set<? set>?)
  (values (chained (lambda (a b) (and (within? a b) (within? b a))))
          (chained within?)
          (chained (lambda (a b) (within? b a)))
          (chained (lambda (a b) (and (within? a b) (not (within? b a)))))
          (chained (lambda (a b) (and (within? b a) (not (within? a b)))))))

(define (hash-of set)
  (set-fold (lambda (element sum) (+ sum (comparator-hash (comparator-of set) element))) 0 set))

;; The comparator of sets, which has no order.
(define set-comparator (make-comparator set? set=? #f hash-of))

;; The comparator of bags, which has no order.
(define bag-comparator (make-comparator bag? set=? #f hash-of))
