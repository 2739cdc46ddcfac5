;;; Lists, vectors, streams, tables, strings and numbers.

;; `alist` without the entries whose key is `equal?` to `key`.
(define (del-assoc key alist) (alist-delete key alist))

;; As `del-assoc`, by `eq?`.
(define (del-assq key alist) (alist-delete key alist eq?))

;; As `del-assoc`, by `eqv?`.
(define (del-assv key alist) (alist-delete key alist eqv?))

;; As `find`, with the list first.
(define (list-search-positive items wanted?) (find wanted? items))

;; As `filter`, with the list first.
(define (list-transform-positive items wanted?) (filter wanted? items))

;; As `remove`, with the list first.
(define (list-transform-negative items unwanted?) (remove unwanted? items))

;; Another name for `list-tabulate`.
(define make-initialized-list list-tabulate)

;; `fold-left` from the first of `items`, or `empty` if there is none.
(define (reduce-left combine empty items)
  (if (null? items) empty (fold-left combine (car items) (cdr items))))

;; A new list of the elements of `items` from `start` up to `end`.
(define (sublist items start end) (drop (take items end) start))

;; A stream of `items`.
(define (stream . items) (list->stream items))

;; The elements of the `streams`, one after the other.
(define (stream-append . streams)
  (cond ((null? streams) '())
        ((null? (cdr streams)) (car streams))
        ((null? (car streams)) (apply stream-append (cdr streams)))
        (else (cons-stream (stream-car (car streams))
                           (apply stream-append (stream-cdr (car streams)) (cdr streams))))))

;; The first element of `vector`.
(define (vector-first vector) (vector-ref vector 0))

;; The last element of `vector`.
(define (vector-last vector) (vector-ref vector (- (vector-length vector) 1)))

;; A new vector of the elements before `end`.
(define (vector-head vector end) (vector-copy vector 0 end))

;; A new vector of the elements from `start` on.
(define (vector-tail vector start) (vector-copy vector start))

;; A cell holds one object.
(define-record-type <cell> (make-cell contents) cell? (contents cell-contents set-cell-contents!))

;; Another name for `hash-table-ref/default`.
(define 1d-table/get hash-table-ref/default)

;; Another name for `hash-table-set!`.
(define 1d-table/put! hash-table-set!)

;; Another name for `hash-table-exists?`.
(define hash-table-contains? hash-table-exists?)

;; Removes every entry of `table`.
(define (hash-table-clear! table)
  (hash-table-walk table (lambda (key value) (hash-table-delete! table key))))

(define 2d-table (make-hash-table))

(define (2d-key x y) (cons (%identity-key x) (%identity-key y)))

;; Files `value` under two keys, which are compared by `eqv?`.
(define (2d-put! x y value) (hash-table-set! 2d-table (2d-key x y) value))

;; What `2d-put!` has filed under the two keys, or `#f`.
(define (2d-get x y) (hash-table-ref/default 2d-table (2d-key x y) #f))

;; The value of `char` as a digit in `radix`, or `#f`.
(define (char->digit char . radix) (apply string->number (string char) radix))

;; The character for `digit` in `radix`, or `#f`.
(define (digit->char digit . radix)
  (let ((text (apply number->string digit radix)))
    (and (= (string-length text) 1) (string-ref text 0))))

;; Whether the code of `char` is below 128.
(define (char-ascii? char) (char<? char #\x80))

;; The indices at which `part` stands in `string`.
(define (string-search-all part string)
  (let search ((start 0))
    (let ((at (and (<= start (string-length string)) (string-contains string part start))))
      (if at (cons at (search (+ at 1))) '()))))

;; The index just after the last `part` in `string` before `end`, or `#f`.
(define (string-search-backward part string end)
  (let ((found (string-search-all part (string-take string end))))
    (and (pair? found) (+ (last found) (string-length part)))))

;; The symbol whose name joins what `display` writes of `objects`.
(define (symbol . objects)
  (string->symbol (string-concatenate (map (lambda (object) (format #f "~a" object)) objects))))

;; What `write` writes of `object`.
(define (write-to-string object) (format #f "~s" object))

;; `z` to the third power.
(define (cube z) (* z z z))

;; Whether `object` is an exact integer of 0 or more.
(define (exact-nonnegative-integer? object) (and (exact-integer? object) (>= object 0)))

;; Whether `object` is an exact integer of 1 or more.
(define (exact-positive-integer? object) (and (exact-integer? object) (> object 0)))

;; Whether `object` is an exact rational number.
(define (exact-rational? object) (and (rational? object) (exact? object)))

;; `floor`, as an exact integer.
(define (exact-floor x) (exact (floor x)))

;; `round`, as an exact integer.
(define (exact-round x) (exact (round x)))
