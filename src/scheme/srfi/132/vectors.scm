;;; Sorting and merging vectors.

(define (check-ordering who object)
  (unless (procedure? object)
    (%expected who "a procedure as the first argument" object)))

;; Checks the arguments that most procedures here have, and returns the start and
;; the end that the optional ones, in `range`, select.
(define (bounds who proc vector range)
  (check-ordering who proc)
  (let-range (start end) (who (vector-size who vector) range)
    (values start end)))

;; On a tie the element of `a` goes first, which is what makes the sort stable.
(define (merge-into! less? to at a i a-end b j b-end)
  (cond ((= i a-end) (vector-copy! to at b j b-end))
        ((= j b-end) (vector-copy! to at a i a-end))
        (else
         (let loop ((at at) (i i) (x (vector-ref a i)) (j j) (y (vector-ref b j)))
           (if (less? y x)
               (let ((j (+ j 1)))
                 (vector-set! to at y)
                 (if (= j b-end)
                     (vector-copy! to (+ at 1) a i a-end)
                     (loop (+ at 1) i x j (vector-ref b j))))
               (let ((i (+ i 1)))
                 (vector-set! to at x)
                 (if (= i a-end)
                     (vector-copy! to (+ at 1) b j b-end)
                     (loop (+ at 1) i (vector-ref a i) j y))))))))

;; Sorts a range that is the same in both vectors, and leaves the result in `to`.
;; The two swap roles at each level, so nothing is ever copied back.
(define (sort-range! less? to scratch start end)
  (let ((count (- end start)))
    (cond ((> count 2)
           (let ((middle (+ start (quotient count 2))))
             (sort-range! less? scratch to start middle)
             (sort-range! less? scratch to middle end)
             (merge-into! less? to start scratch start middle scratch middle end)))
          ((= count 2)
           (let ((x (vector-ref to start))
                 (y (vector-ref to (+ start 1))))
             (when (less? y x)
               (vector-set! to start y)
               (vector-set! to (+ start 1) x)))))))

;; Sorts and returns a vector that the caller's program cannot see.
(define (sort-private! less? vector)
  (sort-range! less? vector (vector-copy vector) 0 (vector-length vector))
  vector)

(define (sorted-copy who less? vector range)
  (let-values (((start end) (bounds who less? vector range)))
    (sort-private! less? (vector-copy vector start end))))

(define (sort-in-place! who less? vector range)
  (let-values (((start end) (bounds who less? vector range)))
    (vector-copy! vector start (sort-private! less? (vector-copy vector start end)))))

;; A new vector of the elements of `vector`, sorted by `less?`.  `range` is an
;; optional start and end.
(define (vector-sort less? vector . range)
  (sorted-copy 'vector-sort less? vector range))

;; The same as `vector-sort`, which keeps equal elements in their order.
(define (vector-stable-sort less? vector . range)
  (sorted-copy 'vector-stable-sort less? vector range))

;; Sorts `vector` itself by `less?`.  `range` is an optional start and end.
(define (vector-sort! less? vector . range)
  (sort-in-place! 'vector-sort! less? vector range))

;; The same as `vector-sort!`, which keeps equal elements in their order.
(define (vector-stable-sort! less? vector . range)
  (sort-in-place! 'vector-stable-sort! less? vector range))

;; Whether no element of `vector` is `less?` than the one before it.  `range` is
;; an optional start and end.
(define (vector-sorted? less? vector . range)
  (let-values (((start end) (bounds 'vector-sorted? less? vector range)))
    (let loop ((i (+ start 1)))
      (or (>= i end)
          (and (not (less? (vector-ref vector i) (vector-ref vector (- i 1))))
               (loop (+ i 1)))))))

(define (merged who less? a b ranges)
  (let*-values (((i a-end) (bounds who less? a (take ranges (min 2 (length ranges)))))
                ((j b-end) (bounds who less? b (skip ranges 2))))
    (let ((result (make-vector (+ (- a-end i) (- b-end j)))))
      (merge-into! less? result 0 a i a-end b j b-end)
      result)))

;; A new sorted vector of the elements of the sorted vectors `a` and `b`.
;; `ranges` is an optional start and end for each.
(define (vector-merge less? a b . ranges)
  (merged 'vector-merge less? a b ranges))

;; Like `vector-merge`, but stores the result in `to`.  The first of `positions`
;; says where, and the others are the ranges.
(define (vector-merge! less? to a b . positions)
  (unless (vector? to)
    (%expected 'vector-merge! "a vector" to))
  (let ((at (if (pair? positions) (car positions) 0))
        (result (merged 'vector-merge! less? a b (skip positions 1))))
    (check-index 'vector-merge! at 0 (vector-length to))
    (when (> (+ at (vector-length result)) (vector-length to))
      (%expected 'vector-merge! "a vector with room for the result" to))
    (vector-copy! to at result)))

;; Packs the first of each run of equal elements at `start`, and returns where
;; they end.
(define (pack-distinct! same? vector start end)
  (if (= start end)
      end
      (let loop ((last start) (i (+ start 1)))
        (cond ((= i end) (+ last 1))
              ((same? (vector-ref vector last) (vector-ref vector i)) (loop last (+ i 1)))
              (else (vector-set! vector (+ last 1) (vector-ref vector i))
                    (loop (+ last 1) (+ i 1)))))))

;; A new vector of the first of each run of `same?` elements in `vector`.  `range`
;; is an optional start and end.
(define (vector-delete-neighbor-dups same? vector . range)
  (let-values (((start end) (bounds 'vector-delete-neighbor-dups same? vector range)))
    (let ((copy (vector-copy vector start end)))
      (vector-copy copy 0 (pack-distinct! same? copy 0 (- end start))))))

;; Like `vector-delete-neighbor-dups`, but packs the result into `vector` itself,
;; and returns the index at which it ends.
(define (vector-delete-neighbor-dups! same? vector . range)
  (let-values (((start end) (bounds 'vector-delete-neighbor-dups! same? vector range)))
    (pack-distinct! same? vector start end)))
