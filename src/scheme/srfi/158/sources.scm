;;; Making generators.

;; A generator of `mapper` of `seed` and of each `successor` of it, until `stop?` holds.
(define (make-unfold-generator stop? mapper successor seed)
  (let ((done? #f))
    (lambda ()
      (cond ((or done? (stop? seed)) (set! done? #t) (eof-object))
            (else (let ((value (mapper seed)))
                    (set! seed (successor seed))
                    value))))))

;; A generator of the list `items`.
(define (list->generator items) (make-unfold-generator null? car cdr items))

;; A generator of the `items`.
(define (generator . items) (list->generator items))

;; A generator of the `items`, again and again.
(define (circular-generator . items) (list->generator (apply circular-list items)))

;; A generator of the numbers from `start` up to `end`, or without end, by `step`.
(define (make-range-generator start . more)
  (let ((end (first-or more +inf.0)) (step (first-or (skip more 1) 1)))
    (make-unfold-generator (lambda (n) (>= n end)) values (lambda (n) (+ n step))
                           (- (+ start step) step))))

;; A generator of `count` numbers, from `start` by `step`.
(define (make-iota-generator count . more)
  (let ((start (first-or more 0)) (step (first-or (skip more 1) 1)))
    (gmap (lambda (k) (+ start (* k step))) (make-range-generator 0 count))))

;; A generator of what `procedure` passes to the `yield` that it is called with.
(define (make-coroutine-generator procedure)
  (let* ((tag (make-prompt-tag))
         (rest #f))
    (set! rest (lambda ()
                 (procedure (lambda (value) (abort-to-prompt tag value)))
                 (set! rest eof-object)
                 (eof-object)))
    (lambda () (call-with-prompt tag rest (lambda (more value) (set! rest more) value)))))

;; A generator of what `(for-each procedure collection)` visits.
(define (make-for-each-generator for-each collection)
  (make-coroutine-generator (lambda (yield) (for-each yield collection))))

(define (indexed who sequence size ref range)
  (let-range (start end) (who size range)
    (gmap (lambda (k) (ref sequence k)) (make-range-generator start end))))

;; A generator of the elements of `vector`, or of a range of them.
(define (vector->generator vector . range)
  (indexed 'vector->generator vector (vector-length vector) vector-ref range))

;; A generator of the characters of `string`, or of a range of them.
(define (string->generator string . range)
  (indexed 'string->generator string (string-length string) string-ref range))

;; A generator of the `bytes`, or of a range of them.
(define (bytevector->generator bytes . range)
  (indexed 'bytevector->generator bytes (bytevector-length bytes) bytevector-u8-ref range))

;; A generator of the elements of `vector` from before `end` down to `start`.
(define (reverse-vector->generator vector . range)
  (let ((end (first-or range (vector-length vector))) (start (first-or (skip range 1) 0)))
    (gmap (lambda (k) (vector-ref vector k)) (make-iota-generator (- end start) (- end 1) -1))))
