;;; Going through several vectors in step, for SRFI 133 and SRFI 43.

;; Checks `proc` and the vectors, and returns the length of the shortest.
(define (common-length who proc vector more)
  (check-procedure who proc)
  (do ((more more (cdr more))
       (size (vector-size who vector) (min size (vector-size who (car more)))))
      ((null? more) size)))

(define (elements-at index vectors)
  (map (lambda (vector) (vector-ref vector index)) vectors))

;; Calls `proc` on the `leading` arguments, and then on the element at `index` of `vector`
;; and of each of `more`.  For one vector or two, that makes no list.
(define-syntax call-at
  (syntax-rules ()
    ((_ (proc leading ...) index vector more)
     (cond ((null? more) (proc leading ... (vector-ref vector index)))
           ((null? (cdr more))
            (proc leading ... (vector-ref vector index) (vector-ref (car more) index)))
           (else (apply proc leading ... (vector-ref vector index) (elements-at index more)))))))
