;;; Soft ports, and what can be asked of any port.

;; Procedures do a soft port's work, one byte or character at a time.  Those that it lacks are `#f`.
;; `ahead` is what has been peeked at, if anything.
(define-record-type <port>
  (soft-port textual? get put position seek flush close)
  soft?
  (textual? soft-textual?) (get soft-get set-soft-get!) (put soft-put) (position soft-position)
  (seek soft-seek) (flush soft-flush) (close soft-close)
  (ahead soft-ahead set-soft-ahead!)
  (rest soft-rest set-soft-rest!) (closed? soft-closed? set-soft-closed!))

(define (make-soft . parts)
  (let ((port (apply soft-port parts)))
    (set-soft-ahead! port #f)
    (set-soft-rest! port #f)
    (set-soft-closed! port #f)
    port))

(define (usable who port textual? part)
  (or (and (not (soft-closed? port)) (eq? textual? (soft-textual? port)) (part port))
      (%expected who "an open port of the right kind" port)))

(define (soft-peek who port textual?)
  (let ((get (usable who port textual? soft-get)))
    (unless (soft-ahead port) (set-soft-ahead! port (get)))
    (soft-ahead port)))

(define (soft-next who port textual?)
  (let ((next (soft-peek who port textual?)))
    (set-soft-ahead! port #f)
    next))

(define (soft-write who port textual? element)
  (when (and (soft-ahead port) (soft-position port) (soft-seek port))
    (set-port-position! port (port-position port)))
  ((usable who port textual? soft-put) element))

;; Whether `object` is a port.
(define (is-port? object) (or (soft? object) (port? object)))

;; Whether `object` is a port of characters.
(define (is-textual? object) (if (soft? object) (soft-textual? object) (textual-port? object)))

;; Whether `object` is a port of bytes.
(define (is-binary? object) (and (is-port? object) (not (is-textual? object))))

;; Whether `object` is a port that can be read.
(define (is-input? object) (if (soft? object) (and (soft-get object) #t) (input-port? object)))

;; Whether `object` is a port that can be written.
(define (is-output? object) (if (soft? object) (and (soft-put object) #t) (output-port? object)))

;; Passes on what has been written to `port`.
(define (flush port)
  (cond ((not (soft? port)) (flush-output-port port))
        ((soft-flush port) => (lambda (flush) (flush)))))

;; Closes `port`.
(define (close port)
  (cond ((not (soft? port)) (close-port port))
        ((not (soft-closed? port))
         (flush port)
         (set-soft-closed! port #t)
         (when (soft-close port) ((soft-close port))))))

;; Calls `procedure` with `port`, closes the port if it returns, and returns its values.
(define (call-and-close port procedure)
  (let ((result (procedure port)))
    (close port)
    result))

;; Whether `port` can tell its position.
(define (port-has-port-position? port) (and (soft? port) (soft-position port) #t))

;; Whether the position of `port` can be set.
(define (port-has-set-port-position!? port) (and (soft? port) (soft-seek port) #t))

;; How many bytes or characters come before the next of `port`.
(define (port-position port)
  (unless (port-has-port-position? port) (%expected 'port-position "a port that has a position" port))
  (let ((position ((soft-position port))) (ahead (soft-ahead port)))
    (if (and ahead (not (eof-object? ahead)) (integer? position)) (- position 1) position)))

;; Moves `port` to `position`.
(define (set-port-position! port position)
  (unless (port-has-set-port-position!? port)
    (%expected 'set-port-position! "a port that can be moved" port))
  (set-soft-ahead! port #f)
  ((soft-seek port) position))

(define (custom-port textual? read! write! position seek close)
  (let ((buffer (if textual? (make-string 1) (make-bytevector 1))))
    (make-soft textual?
               (and read!
                    (lambda ()
                      (cond ((zero? (read! buffer 0 1)) (eof-object))
                            (textual? (string-ref buffer 0))
                            (else (bytevector-u8-ref buffer 0)))))
               (and write! (lambda (element) (write! ((if textual? string bytevector) element) 0 1)))
               position seek #f close)))

;; A port whose bytes come from `(read! bytevector start count)`, which returns how many it gave.
(define (make-custom-binary-input-port name read! position seek close)
  (custom-port #f read! #f position seek close))

;; A port whose bytes go to `(write! bytevector start count)`.
(define (make-custom-binary-output-port name write! position seek close)
  (custom-port #f #f write! position seek close))

;; A custom port that both reads and writes bytes.
(define (make-custom-binary-input/output-port name read! write! position seek close)
  (custom-port #f read! write! position seek close))

;; A port whose characters come from `(read! string start count)`.
(define (make-custom-textual-input-port name read! position seek close)
  (custom-port #t read! #f position seek close))

;; A port whose characters go to `(write! string start count)`.
(define (make-custom-textual-output-port name write! position seek close)
  (custom-port #t #f write! position seek close))

;; A custom port that both reads and writes characters.
(define (make-custom-textual-input/output-port name read! write! position seek close)
  (custom-port #t read! write! position seek close))
