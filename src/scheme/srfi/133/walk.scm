;;; Folding and searching.  With several vectors, these stop at the end of the shortest.

;; Whether `vector` has no elements.
(define (vector-empty? vector)
  (= (vector-size 'vector-empty? vector) 0))

;; Whether the vectors have one length, and each has elements that are `same?` as the next's.
(define (vector= same? . vectors)
  (check-procedure 'vector= same?)
  (for-each (lambda (vector) (vector-size 'vector= vector)) vectors)
  (or (null? vectors)
      (every (lambda (a b)
               (and (= (vector-length a) (vector-length b)) (not (vector-skip same? a b))))
             vectors
             (cdr vectors))))

;; Calls `(kons state element ...)` at each index.  The state is `knil` at first, and
;; then the last result.
(define (vector-fold kons knil vector . vectors)
  (let ((end (common-length 'vector-fold kons vector vectors)))
    (do ((index 0 (+ index 1))
         (state knil (call-at (kons state) index vector vectors)))
        ((= index end) state))))

;; Like `vector-fold`, but goes from the last index to the first.
(define (vector-fold-right kons knil vector . vectors)
  (do ((index (- (common-length 'vector-fold-right kons vector vectors) 1) (- index 1))
       (state knil (call-at (kons state) index vector vectors)))
      ((< index 0) state)))

;; Like `vector-map`, but stores the results in `vector`.
(define (vector-map! proc vector . vectors)
  (let ((end (common-length 'vector-map! proc vector vectors)))
    (do ((index 0 (+ index 1)))
        ((= index end))
      (vector-set! vector index (call-at (proc) index vector vectors)))))

;; The number of indices at which the elements satisfy `pred`.
(define (vector-count pred vector . vectors)
  (let ((end (common-length 'vector-count pred vector vectors)))
    (do ((index 0 (+ index 1))
         (count 0 (if (call-at (pred) index vector vectors) (+ count 1) count)))
        ((= index end) count))))

;; The first index, going by `step`, at which the truth of `pred` is `wanted`.
(define (search who pred vector vectors step wanted)
  (let* ((size (common-length who pred vector vectors))
         (end (if (= step 1) size -1)))
    (let loop ((index (if (= step 1) 0 (- size 1))))
      (cond ((= index end) #f)
            ((eq? (not (call-at (pred) index vector vectors)) wanted) (loop (+ index step)))
            (else index)))))

;; The first index at which the elements satisfy `pred`, or `#f`.
(define (vector-index pred vector . vectors)
  (search 'vector-index pred vector vectors 1 #t))

;; The last index at which the elements satisfy `pred`, or `#f`.
(define (vector-index-right pred vector . vectors)
  (search 'vector-index-right pred vector vectors -1 #t))

;; The first index at which the elements do not satisfy `pred`, or `#f`.
(define (vector-skip pred vector . vectors)
  (search 'vector-skip pred vector vectors 1 #f))

;; The last index at which the elements do not satisfy `pred`, or `#f`.
(define (vector-skip-right pred vector . vectors)
  (search 'vector-skip-right pred vector vectors -1 #f))

;; Tries `pred` at each index for as long as the truth of its result is `usual`.
(define (try-elements who pred vector vectors usual)
  (let ((last (- (common-length who pred vector vectors) 1)))
    (let loop ((index 0))
      (cond ((> index last) usual)
            ((= index last) (call-at (pred) index vector vectors))
            (else (let ((result (call-at (pred) index vector vectors)))
                    (if (eq? (not result) (not usual)) (loop (+ index 1)) result)))))))

;; The first true result of `pred` on the elements at an index, or `#f`.
(define (vector-any pred vector . vectors)
  (try-elements 'vector-any pred vector vectors #f))

;; `#f` if `pred` fails on the elements at some index, and otherwise its last result, or `#t`.
(define (vector-every pred vector . vectors)
  (try-elements 'vector-every pred vector vectors #t))

;; (vector-binary-search vector key compare [start] [end])
;; An index in the sorted `vector` at which `(compare element key)` is zero, or `#f`.
;; That must be negative for an element that is too small, and positive for one too great.
(define (vector-binary-search vector key compare . range)
  (let ((who 'vector-binary-search))
    (let-range (start end) (who (common-length who compare vector '()) range)
      (let loop ((low start) (high end))
        (and (< low high)
             (let* ((middle (quotient (+ low high) 2))
                    (sign (compare (vector-ref vector middle) key)))
               (cond ((not (real? sign)) (%expected who "a number from the comparison" sign))
                     ((< sign 0) (loop (+ middle 1) high))
                     ((> sign 0) (loop low middle))
                     (else middle))))))))
