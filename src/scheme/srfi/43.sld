;;; SRFI 43: vectors.  It is SRFI 133, but for the procedures here, most of which
;;; also pass the index.

(define-library (srfi 43)
  (export make-vector reverse-vector->list vector vector->list vector-any
          vector-append vector-binary-search vector-concatenate vector-copy!
          vector-empty? vector-every vector-fill! vector-index vector-index-right
          vector-length vector-ref vector-reverse! vector-reverse-copy
          vector-reverse-copy! vector-set! vector-skip vector-skip-right
          vector-swap! vector-unfold vector-unfold-right vector= vector?
          (rename copy-with-fill vector-copy)
          (rename count-with-index vector-count)
          (rename fold-right-with-index vector-fold-right)
          (rename fold-with-index vector-fold)
          (rename for-each-with-index vector-for-each)
          (rename map-with-index vector-map)
          (rename map-with-index! vector-map!)
          (rename reverse-sublist->vector reverse-list->vector)
          (rename sublist->vector list->vector))
  (import (scheme base) (srfi 133) (cekko internal))
  (include "arguments.scm")
  (include "133/parallel.scm")
  (begin
    ;; Calls `(kons index state element ...)` at each index of the shortest vector.  The
    ;; state is `knil` at first, and then the last result.
    (define (fold-with-index kons knil vector . vectors)
      (let ((end (common-length 'vector-fold kons vector vectors)))
        (do ((index 0 (+ index 1))
             (state knil (call-at (kons index state) index vector vectors)))
            ((= index end) state))))

    ;; Like `vector-fold`, but goes from the last index to the first.
    (define (fold-right-with-index kons knil vector . vectors)
      (do ((index (- (common-length 'vector-fold-right kons vector vectors) 1) (- index 1))
           (state knil (call-at (kons index state) index vector vectors)))
          ((< index 0) state)))

    ;; A vector of the results of `(proc index element ...)` at each index of the shortest.
    (define (map-with-index proc vector . vectors)
      (vector-unfold (lambda (index) (call-at (proc index) index vector vectors))
                     (common-length 'vector-map proc vector vectors)))

    ;; Like `vector-map`, but stores the results in `vector`.
    (define (map-with-index! proc vector . vectors)
      (vector-unfold! (lambda (index) (call-at (proc index) index vector vectors))
                      vector
                      0
                      (common-length 'vector-map! proc vector vectors)))

    ;; Calls `(proc index element ...)` at each index of the shortest vector, in order.
    (define (for-each-with-index proc vector . vectors)
      (let ((end (common-length 'vector-for-each proc vector vectors)))
        (do ((index 0 (+ index 1)))
            ((= index end))
          (call-at (proc index) index vector vectors))))

    ;; The number of indices at which `(pred index element ...)` holds.
    (define (count-with-index pred vector . vectors)
      (let ((end (common-length 'vector-count pred vector vectors)))
        (do ((index 0 (+ index 1))
             (count 0 (if (call-at (pred index) index vector vectors) (+ count 1) count)))
            ((= index end) count))))

    ;; (copy-with-fill vector [start] [end] [fill])
    ;; A new vector of the elements from `start` up to `end`, with `fill` for any that are
    ;; past the end of `vector`.
    (define (copy-with-fill vector . options)
      (let* ((size (vector-size 'vector-copy vector))
             (end (check-count 'vector-copy (first-or (skip options 1) size)))
             (start (check-index 'vector-copy (first-or options 0) 0 (min size end)))
             (copy (make-vector (- end start) (last-or 'vector-copy (skip options 2) 0))))
        (vector-copy! copy 0 vector start (min size end))
        copy))

    (define (part-as-vector who list range)
      (let-range (start end) (who (%length who list) range)
        (vector-copy (list->vector list) start end)))

    ;; (sublist->vector list [start] [end])
    ;; A vector of the elements of `list`, from `start` up to `end`.
    (define (sublist->vector list . range)
      (part-as-vector 'list->vector list range))

    ;; (reverse-sublist->vector list [start] [end])
    ;; Like `list->vector`, but in the opposite order.
    (define (reverse-sublist->vector list . range)
      (vector-reverse-copy (part-as-vector 'reverse-list->vector list range)))))
