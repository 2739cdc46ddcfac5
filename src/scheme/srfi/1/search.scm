;;; Searching, filtering and deleting.

;; Whether the variable `rest`, a tail of an argument of `who`, is a pair.
(define-syntax more?
  (syntax-rules ()
    ((_ who rest)
     (or (pair? rest)
         (and (not (null? rest))
              (%expected who "a list that ends in ()" rest))))))

;; The first elements of `lists`, or #f if one of them has ended.
(define (next-elements who lists)
  (or (%cars lists)
      (begin (for-each (lambda (rest) (more? who rest)) lists)
             #f)))

(define (first-tail who pred list)
  (and (more? who list)
       (if (pred (car list))
           list
           (first-tail who pred (cdr list)))))

;; The first element of `list` that `pred` holds of, or `#f`.
(define (find pred list)
  (let ((tail (first-tail 'find pred list)))
    (and tail (car tail))))

;; The tail of `list` from the first element that `pred` holds of, or `#f`.
(define (find-tail pred list) (first-tail 'find-tail pred list))

;; The first true result of `pred` on the elements of the lists, or `#f`.
(define any
  (case-lambda
    ((pred list)
     (and (more? 'any list)
          (let loop ((element (car list)) (rest (cdr list)))
            (cond ((null? rest) (pred element))
                  ((pred element))
                  (else (and (more? 'any rest) (loop (car rest) (cdr rest))))))))
    ((pred list . lists)
     (search-together 'any pred (cons list lists) #f))))

;; The last result of `pred` on the elements of the lists if none is `#f`, and
;; `#t` if there are none.
(define every
  (case-lambda
    ((pred list)
     (or (not (more? 'every list))
         (let loop ((element (car list)) (rest (cdr list)))
           (if (null? rest)
               (pred element)
               (and (pred element) (more? 'every rest) (loop (car rest) (cdr rest)))))))
    ((pred list . lists)
     (search-together 'every pred (cons list lists) #t))))

;; Goes on while the results have the truth value `expected`.  The last call of
;; `pred` is a tail call.
(define (search-together who pred lists expected)
  (let loop ((elements (next-elements who lists)) (lists lists))
    (if elements
        (let* ((rest (%cdrs lists))
               (next (next-elements who rest)))
          (if next
              (let ((result (apply pred elements)))
                (if (eq? (not result) expected) result (loop next rest)))
              (apply pred elements)))
        expected)))

;; The first position at which `pred` holds of the elements of the lists, or `#f`.
(define list-index
  (case-lambda
    ((pred list)
     (let loop ((list list) (index 0))
       (and (more? 'list-index list)
            (if (pred (car list)) index (loop (cdr list) (+ index 1))))))
    ((pred list . lists)
     (let loop ((lists (cons list lists)) (index 0))
       (let ((elements (next-elements 'list-index lists)))
         (and elements
              (if (apply pred elements) index (loop (%cdrs lists) (+ index 1)))))))))

(define (negation pred)
  (lambda (object) (not (pred object))))

(define (split-while who pred list)
  (let loop ((list list) (front '()))
    (if (and (more? who list) (pred (car list)))
        (loop (cdr list) (cons (car list) front))
        (values (reverse front) list))))

;; Two values: the elements at the front of `list` that `pred` holds of, and the
;; rest.
(define (span pred list) (split-while 'span pred list))

;; The same as `span`.
(define (span! pred list) (split-while 'span! pred list))

;; Two values: the elements of `list` before the first that `pred` holds of, and
;; the rest.  With no argument, stops in the debugger if there is one.
(define break
  (case-lambda
    ((pred list) (split-while 'break (negation pred) list))
    (() (%break))))

;; The same as `break` with two arguments.
(define (break! pred list) (split-while 'break! (negation pred) list))

;; The elements at the front of `list` that `pred` holds of.
(define (take-while pred list)
  (let-values (((front back) (split-while 'take-while pred list)))
    front))

;; The same as `take-while`.
(define (take-while! pred list) (take-while pred list))

;; The tail of `list` from the first element that `pred` does not hold of.
(define (drop-while pred list)
  (or (first-tail 'drop-while (negation pred) list) '()))

;; As in `map`, recursion serves for short lists.
(define (keep who pred list)
  (if (< (%length who list) 4096)
      (keep-short pred list)
      (reverse (fold-one (lambda (element kept) (if (pred element) (cons element kept) kept))
                         '()
                         list))))

(define (keep-short pred list)
  (if (pair? list)
      (let ((element (car list)))
        (if (pred element)
            (cons element (keep-short pred (cdr list)))
            (keep-short pred (cdr list))))
      '()))

;; A new list of the elements of `list` that `pred` holds of.
(define (filter pred list) (keep 'filter pred list))

;; A new list of the elements of `list` that `pred` does not hold of.
(define (remove pred list) (keep 'remove (negation pred) list))

(define (keep! who pred list)
  (%length who list)
  (let ((anchor (cons #f list)))
    (let loop ((last anchor))
      (let ((next (cdr last)))
        (cond ((not (pair? next)) (cdr anchor))
              ((pred (car next)) (loop next))
              (else (set-cdr! last (cdr next))
                    (loop last)))))))

;; Like `filter`, but unlinks pairs from `list` itself.
(define (filter! pred list) (keep! 'filter! pred list))

;; Like `remove`, but unlinks pairs from `list` itself.
(define (remove! pred list) (keep! 'remove! (negation pred) list))

;; Two lists: the elements of `list` that `pred` holds of, and the others.
(define (partition pred list)
  (%length 'partition list)
  (let loop ((list list) (in '()) (out '()))
    (cond ((not (pair? list)) (values (reverse in) (reverse out)))
          ((pred (car list)) (loop (cdr list) (cons (car list) in) out))
          (else (loop (cdr list) in (cons (car list) out))))))

;; The same as `partition`.
(define (partition! pred list) (partition pred list))

;; A new list of the elements of `list` that differ from `object`, by `same?` or
;; else by `equal?`.
(define delete
  (case-lambda
    ((object list) (keep 'delete (lambda (element) (not (equal? object element))) list))
    ((object list same?) (keep 'delete (lambda (element) (not (same? object element))) list))))

;; Like `delete`, but unlinks pairs from `list` itself.
(define delete!
  (case-lambda
    ((object list) (delete! object list equal?))
    ((object list same?) (keep! 'delete! (lambda (element) (not (same? object element))) list))))

;; The elements of `list` that differ from every earlier one, by `same?` or else
;; by `equal?`.
(define delete-duplicates
  (case-lambda
    ((list) (delete-duplicates list equal?))
    ((list same?)
     (%length 'delete-duplicates list)
     (reverse (fold-one (adjoiner same? '() (cons list '())) '() list)))))

;; The same as `delete-duplicates`.
(define (delete-duplicates! list . same?) (apply delete-duplicates list same?))

;; `alist` with an entry for `key` and `value` in front.
(define (alist-cons key value alist) (cons (cons key value) alist))

;; A copy of `alist` and of each of its entries.
(define (alist-copy alist)
  (%length 'alist-copy alist)
  (map (lambda (entry) (if (pair? entry) (cons (car entry) (cdr entry)) entry))
       alist))

;; The entries of `alist` whose keys differ from `key`, by `same?` or else by
;; `equal?`.
(define alist-delete
  (case-lambda
    ((key alist) (alist-delete key alist equal?))
    ((key alist same?) (keep 'alist-delete (other-key? 'alist-delete key same?) alist))))

;; Like `alist-delete`, but unlinks pairs from `alist` itself.
(define alist-delete!
  (case-lambda
    ((key alist) (alist-delete! key alist equal?))
    ((key alist same?) (keep! 'alist-delete! (other-key? 'alist-delete! key same?) alist))))

(define (other-key? who key same?)
  (lambda (entry)
    (if (pair? entry)
        (not (same? key (car entry)))
        (%expected who "a pair in the association list" entry))))
