;; Each window listens to the bus, and is still listening after it has closed.
;; size: 1000
(define-record-type emitter (make-emitter listeners) emitter?
  (listeners listeners set-listeners!))

(define bus (make-emitter '()))

(define (open-window)
  (let* ((pixels (make-bytevector 400 0))
         (redraw (lambda (colour) (bytevector-u8-set! pixels 0 colour))))
    (set-listeners! bus (cons redraw (listeners bus)))
    redraw))

(define (close-window redraw)
  (redraw 0))

(do ((i (read) (- i 1))) ((= i 0))
  (close-window (open-window)))
