;;; Using generators up, and accumulators.

;; Calls `combine` on the values of the generators, side by side, and the result so far.
(define (generator-fold combine initial source . more)
  (if (null? more)
      (let next ((result initial))
        (let ((value (source)))
          (if (eof-object? value) result (next (combine value result)))))
      (generator-fold (lambda (items result) (apply combine (append items (list result))))
                      initial
                      (apply gmap list source more))))

;; Calls `procedure` on the values of the generators, side by side.
(define (generator-for-each procedure . sources)
  (generator-fold (lambda (items nothing) (apply procedure items) nothing) (if #f #f)
                  (apply gmap list sources)))

;; The list of the results of `procedure` on the values of the generators.
(define (generator-map->list procedure . sources) (generator->list (apply gmap procedure sources)))

;; A list of the values, or of the first `count`, last first.
(define (generator->reverse-list source . count)
  (generator-fold cons '() (if (null? count) source (gtake source (car count)))))

;; A list of the values, or of the first `count`.
(define (generator->list source . count) (reverse (apply generator->reverse-list source count)))

;; A vector of the values, or of the first `count`.
(define (generator->vector source . count) (list->vector (apply generator->list source count)))

;; A string of the values, or of the first `count`.
(define (generator->string source . count) (list->string (apply generator->list source count)))

;; Fills `vector` with values from `at` on, and returns it.
(define (generator->vector! vector at source)
  (vector-copy! vector at (generator->vector source (- (vector-length vector) at)))
  vector)

;; The first value that satisfies `wanted?`, or `#f`.
(define (generator-find wanted? source)
  (let ((value ((gfilter wanted? source))))
    (and (not (eof-object? value)) value)))

;; The number of values that satisfy `wanted?`.
(define (generator-count wanted? source)
  (generator-fold (lambda (value n) (+ n 1)) 0 (gfilter wanted? source)))

;; The first true result of `test` on a value, or `#f`.
(define (generator-any test source) (generator-find values (gmap test source)))

;; `#f` if `test` gives that for some value, and otherwise its last result.
(define (generator-every test source)
  (let next ((result #t))
    (let ((value (and result (source))))
      (if (or (not result) (eof-object? value)) result (next (test value))))))

;; What `unfold`, which takes arguments as SRFI 1's does, makes of the values.
(define (generator-unfold source unfold . arguments)
  (apply unfold eof-object? values (lambda (value) (source)) (source) arguments))

;; A procedure that folds each argument in with `combine`, and at the end of file gives `finish` of that.
(define (make-accumulator combine state finish)
  (lambda (value)
    (if (eof-object? value) (finish state) (set! state (combine value state)))))

(define (gathering finish) (make-accumulator cons '() (lambda (items) (finish (reverse items)))))

;; An accumulator that counts.
(define (count-accumulator) (make-accumulator (lambda (value n) (+ n 1)) 0 values))

;; An accumulator that adds.
(define (sum-accumulator) (make-accumulator + 0 values))

;; An accumulator that multiplies.
(define (product-accumulator) (make-accumulator * 1 values))

;; An accumulator that makes a list.
(define (list-accumulator) (gathering values))

;; An accumulator that makes a list, last first.
(define (reverse-list-accumulator) (make-accumulator cons '() values))

;; An accumulator that makes a vector.
(define (vector-accumulator) (gathering list->vector))

;; An accumulator that makes a vector, last first.
(define (reverse-vector-accumulator) (make-accumulator cons '() list->vector))

;; An accumulator that makes a string.
(define (string-accumulator) (gathering list->string))

;; An accumulator that makes a bytevector.
(define (bytevector-accumulator) (gathering (lambda (bytes) (apply bytevector bytes))))

(define (filling set! sequence at)
  (make-accumulator (lambda (value k) (set! sequence k value) (+ k 1)) at (lambda (k) sequence)))

;; An accumulator that fills `vector` from `at` on.
(define (vector-accumulator! vector at) (filling vector-set! vector at))

;; An accumulator that fills `bytes` from `at` on.
(define (bytevector-accumulator! bytes at) (filling bytevector-u8-set! bytes at))
