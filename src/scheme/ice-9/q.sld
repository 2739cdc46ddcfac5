;;; Guile's queues.  One is a pair of a list and its last pair.

(define-library (ice-9 q)
  (export (rename q-pop! deq!) enq! make-q q-empty? q-front q-length q-pop! q-push! q-rear q-remove!
          q?)
  (import (scheme base) (srfi 1) (cekko compat))
  (begin
    ;; An empty queue.
    (define (make-q) (cons '() #f))

    ;; Whether `object` has the shape of a queue.
    (define (q? object)
      (and (pair? object) (list? (car object)) (eq? (cdr object) (last-of (car object)))))

    (define (last-of items) (and (pair? items) (last-pair items)))

    (define (not-empty queue) (if (q-empty? queue) (throw 'q-empty queue) queue))

    ;; Whether `queue` has no element.
    (define (q-empty? queue) (null? (car queue)))

    ;; The number of elements in `queue`.
    (define (q-length queue) (length (car queue)))

    ;; The first element of `queue`.
    (define (q-front queue) (caar (not-empty queue)))

    ;; The last element of `queue`.
    (define (q-rear queue) (cadr (not-empty queue)))

    ;; Puts `object` at the end of `queue`, and returns that.
    (define (enq! queue object)
      (let ((end (list object)))
        (if (q-empty? queue) (set-car! queue end) (set-cdr! (cdr queue) end))
        (set-cdr! queue end)
        queue))

    ;; Puts `object` at the front of `queue`, and returns that.
    (define (q-push! queue object)
      (set-car! queue (cons object (car queue)))
      (unless (cdr queue) (set-cdr! queue (car queue)))
      queue)

    ;; Takes the first element out of `queue`, and returns it.
    (define (q-pop! queue)
      (let ((front (q-front queue)))
        (set-car! queue (cdar queue))
        (when (q-empty? queue) (set-cdr! queue #f))
        front))

    ;; Takes all that is `eq?` to `object` out of `queue`, and returns that.
    (define (q-remove! queue object)
      (set-car! queue (delete! object (car queue) eq?))
      (set-cdr! queue (last-of (car queue)))
      queue)))
