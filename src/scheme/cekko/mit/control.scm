;;; Forms, the clock and folders.

;; Advice to a compiler, which is ignored.
(define-syntax declare
  (syntax-rules ()
    ((_ advice ...) (begin))))

;; Another name for `define`.
(define-syntax define-integrable
  (syntax-rules ()
    ((_ . operands) (define . operands))))

;; The main program's environment, wherever this stands.
(define-syntax the-environment
  (syntax-rules ()
    ((_) (interaction-environment))))

;; Checks that cekko has that part of MIT Scheme, which needs no loading.
(define (load-option name)
  (unless (memq name '(format hash-table synchronous-subprocess))
    (error "load-option: cekko has no such option:" name)))

;; Returns the values of `thunk` to `continuation`.  The thunk runs in that one's dynamic extent.
(define (within-continuation continuation thunk)
  (%rewind! (%winders continuation))
  (%set-dynamic! continuation)
  (%resume continuation (thunk)))

;; Writes `object` and a newline.
(define (write-line object . port)
  (apply write object port)
  (apply newline port))

;; The whole milliseconds since a moment in this run.
(define (real-time-clock) (exact (round (real-time))))

;; Calls `thunk`, then `receive` on its run time, 0 and its real time, and returns its values.
(define (with-timings thunk receive)
  (let* ((start (real-time-clock)) (result (thunk)) (spent (- (real-time-clock) start)))
    (receive spent 0 spent)
    result))

;; The file name `name` up to its last slash.
(define (directory-pathname name)
  (string-take name (+ 1 (or (string-index-right name #\/) -1))))

;; The file name `name`, taken from the folder of `base` if that is given.
(define (merge-pathnames name . base)
  (if (or (null? base) (string-prefix? "/" name))
      name
      (string-append (directory-pathname (car base)) name)))

;; Calls `thunk` with `folder` as the working folder, and as the one that `load` starts from.
(define (with-working-directory-pathname folder thunk)
  (define other (if (string-null? folder) "." folder))
  (define (swap!)
    (let ((current (current-directory)))
      (current-directory other)
      (set! other current)))
  (dynamic-wind swap! (lambda () (parameterize ((%current-file #f)) (thunk))) swap!))
