;;; Where objects are made, and what a call leaves behind.

;; Starts to record where objects are made, or stops and forgets if `on?` is `#f`.  Returns whether
;; it was on before.
(define (track-allocations! on?)
  (let ((was-on? (call-with-current-continuation
                  (lambda (calls) (%track-allocations! calls on?)))))
    ;; The machine starts to sample at its next slice, and a collection ends this one.
    (when (and on? (not was-on?)) (gc))
    was-on?))

;; Prints the `count` places that made most of the live bytes, or 15, as `,sites` does.
(define show-sites
  (case-lambda
    (() (show-sites 15))
    ((count)
     (unless (and (exact-integer? count) (<= 0 count 1000000000))
       (%expected 'show-sites "a number of rows" count))
     (write-string (after-collection (lambda (calls) (%sites-report calls count)))))))

;; The bytes that one call of `thunk` allocates, garbage included.
(define (allocated-by thunk)
  (unless (procedure? thunk) (%expected 'allocated-by "a procedure" thunk))
  (let ((before (%billed-bytes)))
    (thunk)
    (max 0 (- (%billed-bytes) before))))

;; Calls `thunk` again and again, about `times` times or else for up to a second.  Returns `#f` if the
;; live data levels off, or else a text that says what grows, who holds it and where it was made.
(define leaks?
  (case-lambda
    ((thunk) (find-leak thunk 16384 (jiffies-per-second) (* 32 1024 1024)))
    ((thunk times)
     (unless (and (exact-integer? times) (<= fewest-calls times 1000000000))
       (%expected 'leaks? "a number of calls from 16 to 1000000000" times))
     (find-leak thunk times +inf.0 +inf.0))))

(define fewest-calls 16)

(define (repeat thunk times)
  (do ((done 0 (+ done 1))) ((= done times)) (thunk)))

(define (live-bytes)
  (gc)
  (%live-bytes))

;; The readings come at uneven intervals, so that a buffer which fills and is emptied cannot keep step
;; with them.  Their vectors are made first, and so do not count as growth.
(define (find-leak thunk times most-jiffies most-bytes)
  (unless (procedure? thunk) (%expected 'leaks? "a procedure" thunk))
  (let ((counts (make-vector 128 0)) (sizes (make-vector 128 0)))
    (let next ((at 0) (done 0) (jiffies 0))
      (let ((more (min (- times done) (+ 1 (quotient done 5)))) (started (current-jiffy)))
        (repeat thunk more)
        (let ((done (+ done more)) (jiffies (+ jiffies (- (current-jiffy) started))))
          (vector-set! counts at done)
          (vector-set! sizes at (live-bytes))
          (if (or (< done fewest-calls)
                  (and (< done times)
                       (< jiffies most-jiffies)
                       (< (- (vector-ref sizes at) (vector-ref sizes 0)) most-bytes)))
              (next (+ at 1) done jiffies)
              (and (rising? counts sizes at) (describe-leak thunk done))))))))

;; Whether the second half of the calls always had more alive than the first quarter, and ended
;; higher than it began.  A table that grows by doubling does so in both stretches.
(define (rising? counts sizes last)
  (let ((all (vector-ref counts last)))
    (let next ((at 0) (early 0) (late '()))
      (if (> at last)
          (and (> (apply min late) early) (> (car late) (list-ref late (- (length late) 1))))
          (let ((count (vector-ref counts at)) (size (vector-ref sizes at)))
            (next (+ at 1)
                  (if (<= (* 4 count) all) (max early size) early)
                  (if (>= (* 5 count) (* 2 all)) (cons size late) late)))))))

;; Makes as many calls again with tracking on.  What is younger than `mark` has come from them.
(define (describe-leak thunk times)
  (let ((was-on? #f))
    (dynamic-wind
     (lambda () (set! was-on? (track-allocations! #t)))
     (lambda ()
       (let* ((before (live-bytes)) (mark (vector before)))
         (repeat thunk times)
         (let ((grown (max 0 (- (live-bytes) before))))
           (call-with-current-continuation
            (lambda (calls) (%leak-report calls mark grown times))))))
     (lambda () (track-allocations! was-on?)))))
