;; A variable holds the head of a stream while its tail is walked.
;; size: 1000
;; expect: leak, held through the calls in progress > all in drift
(define (readings from)
  (cons (make-vector 12 from) ; made here
        (delay (readings (+ from 1)))))

(define (skip stream count)
  (if (= count 0) stream (skip (force (cdr stream)) (- count 1))))

(define (level stream) (vector-ref (car stream) 0))

(define (drift count)
  (let* ((all (readings 0))
         (last (level (skip all count))))
    (- last (level all))))

(display (drift (read)))
