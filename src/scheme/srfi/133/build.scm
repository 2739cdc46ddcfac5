;;; Making vectors and rearranging them.

;; Fills the indices from `first`, by `step`, until `stop`, and returns `vector`.
(define (unfold! who proc vector first stop step seeds)
  (check-procedure who proc)
  (cond ((null? seeds)
         (do ((index first (+ index step)))
             ((= index stop) vector)
           (vector-set! vector index (proc index))))
        (else
         (let loop ((index first) (seeds seeds))
           (if (= index stop)
               vector
               (let-values ((results (apply proc index seeds)))
                 (unless (= (length results) (+ (length seeds) 1))
                   (%expected who "an element and a value for each seed" results))
                 (vector-set! vector index (car results))
                 (loop (+ index step) (cdr results))))))))

;; A vector of `size` elements.  `(proc index seed ...)` returns each, and the next seeds.
(define (vector-unfold proc size . seeds)
  (unfold! 'vector-unfold proc (make-vector (check-count 'vector-unfold size)) 0 size 1 seeds))

;; Like `vector-unfold`, but goes from the last index to the first.
(define (vector-unfold-right proc size . seeds)
  (let ((vector (make-vector (check-count 'vector-unfold-right size))))
    (unfold! 'vector-unfold-right proc vector (- size 1) -1 -1 seeds)))

(define-syntax let-subvector
  (syntax-rules ()
    ((_ (start end) (who vector range) body ...)
     (let-range (start end) (who (vector-size who vector) range) body ...))))

;; Like `vector-unfold`, but fills `vector` from `start` up to `end`.
(define (vector-unfold! proc vector start end . seeds)
  (let-subvector (start end) ('vector-unfold! vector (list start end))
    (unfold! 'vector-unfold! proc vector start end 1 seeds)
    (if #f #f)))

;; Like `vector-unfold!`, but goes from the last index to the first.
(define (vector-unfold-right! proc vector start end . seeds)
  (let-subvector (start end) ('vector-unfold-right! vector (list start end))
    (unfold! 'vector-unfold-right! proc vector (- end 1) (- start 1) -1 seeds)
    (if #f #f)))

;; A vector of each state that `vector-fold` would reach, after `knil`.
(define (vector-cumulate kons knil vector)
  (let ((states (make-vector (common-length 'vector-cumulate kons vector '()))))
    (let loop ((index 0) (state knil))
      (if (= index (vector-length states))
          states
          (let ((state (kons state (vector-ref vector index))))
            (vector-set! states index state)
            (loop (+ index 1) state))))))

;; Two values: a vector of the elements that satisfy `pred` and then the rest, each in
;; their order, and how many satisfy it.
(define (vector-partition pred vector)
  (let* ((size (common-length 'vector-partition pred vector '()))
         (result (make-vector size)))
    (let loop ((index 0) (count 0))
      (if (= index size)
          (begin (vector-reverse! result count) (values result count))
          (let* ((element (vector-ref vector index))
                 (in? (pred element)))
            (vector-set! result (if in? count (- size 1 (- index count))) element)
            (loop (+ index 1) (if in? (+ count 1) count)))))))

;; One vector of those in the list `vectors`.
(define (vector-concatenate vectors)
  (%length 'vector-concatenate vectors)
  (for-each (lambda (vector) (vector-size 'vector-concatenate vector)) vectors)
  (apply vector-append vectors))

;; (vector-append-subvectors vector start end ...)
;; One vector of parts of others.  Each is given by a vector, a start and an end.
(define (vector-append-subvectors . arguments)
  (let loop ((rest arguments) (parts '()))
    (cond ((null? rest) (apply vector-append (reverse parts)))
          ((null? (skip rest 2))
           (%expected 'vector-append-subvectors "a vector, a start and an end" rest))
          (else
           (let-subvector (start end) ('vector-append-subvectors (car rest) (take (cdr rest) 2))
             (loop (skip rest 3) (cons (vector-copy (car rest) start end) parts)))))))

(define (check-position who vector index)
  (unless (and (exact-integer? index) (< -1 index (vector-size who vector)))
    (if (vector-empty? vector)
        (%expected who "a vector with elements" vector)
        (check-index who index 0 (- (vector-length vector) 1)))))

(define (swap! vector i j)
  (let ((element (vector-ref vector i)))
    (vector-set! vector i (vector-ref vector j))
    (vector-set! vector j element)))

;; Exchanges the elements of `vector` at two indices.
(define (vector-swap! vector index1 index2)
  (vector-size 'vector-swap! vector)
  (check-position 'vector-swap! vector index1)
  (check-position 'vector-swap! vector index2)
  (swap! vector index1 index2))

;; (vector-reverse! vector [start] [end])
;; Puts the elements of `vector` itself in the opposite order.
(define (vector-reverse! vector . range)
  (let-subvector (start end) ('vector-reverse! vector range)
    (do ((low start (+ low 1))
         (high (- end 1) (- high 1)))
        ((>= low high))
      (swap! vector low high))))

(define (reversed who vector range)
  (let-subvector (start end) (who vector range)
    (let ((copy (vector-copy vector start end)))
      (vector-reverse! copy)
      copy)))

;; (vector-reverse-copy vector [start] [end])
;; A new vector of the elements in the opposite order.
(define (vector-reverse-copy vector . range)
  (reversed 'vector-reverse-copy vector range))

;; (vector-reverse-copy! to at from [start] [end])
;; Like `vector-copy!`, but stores the elements in the opposite order.
(define (vector-reverse-copy! to at from . range)
  (let ((copy (reversed 'vector-reverse-copy! from range)))
    (check-index 'vector-reverse-copy! at 0 (vector-size 'vector-reverse-copy! to))
    (when (> (+ at (vector-length copy)) (vector-length to))
      (%expected 'vector-reverse-copy! "a vector with room for the result" to))
    (vector-copy! to at copy)))

;; (reverse-vector->list vector [start] [end])
;; A list of the elements in the opposite order.
(define (reverse-vector->list vector . range)
  (let-subvector (start end) ('reverse-vector->list vector range)
    (reverse! (vector->list vector start end))))

;; A vector of the elements of `list` in the opposite order.
(define (reverse-list->vector list)
  (%length 'reverse-list->vector list)
  (list->vector (reverse list)))
