;; The first reading is taken before the walk, so nothing needs the head.
;; size: 1000
(define (readings from)
  (cons (make-vector 12 from)
        (delay (readings (+ from 1)))))

(define (skip stream count)
  (if (= count 0) stream (skip (force (cdr stream)) (- count 1))))

(define (level stream) (vector-ref (car stream) 0))

(define (drift count)
  (let* ((all (readings 0))
         (first (level all))
         (last (level (skip all count))))
    (- last first)))

(display (drift (read)))
