;;; Ports of bytevectors, strings and files.

;; A port that reads `bytes`, as characters if there is a transcoder.
(define (open-bytevector-input-port bytes . how)
  (perhaps-transcoded (open-input-bytevector bytes) (first-or how #f)))

;; A procedure that gives what `contents` has gained since its last call.
(define (extractor contents size copy)
  (let ((taken 0))
    (lambda ()
      (let ((all (contents)) (start taken))
        (set! taken (size all))
        (copy all start)))))

;; A port, and a procedure that takes the bytes that have been written to it.
(define (open-bytevector-output-port . how)
  (let ((port (open-output-bytevector)))
    (values (perhaps-transcoded port (first-or how #f))
            (extractor (lambda () (get-output-bytevector port)) bytevector-length bytevector-copy))))

;; A port, and a procedure that takes the text that has been written to it.
(define (open-string-output-port)
  (let ((port (open-output-string)))
    (values port (extractor (lambda () (get-output-string port)) string-length string-copy))))

;; The bytes that `procedure` writes to the port that it is called with.
(define (call-with-bytevector-output-port procedure . how)
  (let-values (((port take) (apply open-bytevector-output-port how)))
    (procedure port)
    (take)))

;; A binary port that reads the current input port's text as UTF-8.
(define (standard-input-port)
  (let ((port (current-input-port)) (bytes '()))
    (define (next)
      (cond ((pair? bytes) (let ((byte (car bytes))) (set! bytes (cdr bytes)) byte))
            ((eof-object? (peek-char port)) (read-char port))
            (else (set! bytes (bytevector->u8-list (string->utf8 (string (read-char port)))))
                  (next))))
    (make-soft #f next #f #f #f #f #f)))

(define (bytes-to port)
  (define waiting '())
  (define (put byte)
    (set! waiting (cons byte waiting))
    (let ((first (last waiting)))
      (when (>= (length waiting)
                (cond ((< first #xC0) 1) ((< first #xE0) 2) ((< first #xF0) 3) (else 4)))
        (write-string (bytevector->string (apply bytevector (reverse waiting)) (native-transcoder))
                      port)
        (set! waiting '()))))
  (make-soft #f #f put #f #f (lambda () (flush-output-port port)) #f))

;; A binary port whose bytes, as UTF-8, go to the current output port.
(define (standard-output-port) (bytes-to (current-output-port)))

;; A binary port whose bytes, as UTF-8, go to the current error port.
(define (standard-error-port) (bytes-to (current-error-port)))

(define options-of (enum-set-constructor (make-enumeration '(no-create no-fail no-truncate))))

;; A set out of `no-create`, `no-fail` and `no-truncate`.
(define-syntax file-options
  (syntax-rules ()
    ((_ option ...) (options-of '(option ...)))))

;; Whether `object` is one of the symbols `none`, `line` and `block`.
(define (buffer-mode? object) (and (memq object '(none line block)) #t))

;; A buffer mode, as a symbol.
(define-syntax buffer-mode
  (syntax-rules ()
    ((_ name) (one-of 'buffer-mode 'name '(none line block)))))

;; The buffer mode that `port` was opened with.  It changes nothing.
(define (output-port-buffer-mode port) (noted port 'buffer-mode 'block))

;; A port that reads the file `name`.  Options, a buffer mode and a transcoder may follow.
(define (open-file-input-port name . more)
  (let ((how (first-or (skip more 2) #f)))
    (if (and how (native? how))
        (open-input-file name)
        (perhaps-transcoded (open-binary-input-file name) how))))

;; A port that can be moved holds the whole file, and writes it when it is flushed or closed.
(define (open-in-memory name keeps? reads?)
  (let* ((old (and keeps? (file-exists? name)
                   (call-and-close (open-binary-input-file name) get-bytevector-all)))
         (bytes (if (bytevector? old) old (bytevector)))
         (size (bytevector-length bytes))
         (at 0))
    (define (get)
      (cond ((< at size) (set! at (+ at 1)) (bytevector-u8-ref bytes (- at 1)))
            (else (eof-object))))
    (define (put byte)
      (when (>= at (bytevector-length bytes))
        (set! bytes (bytevector-append bytes (make-bytevector (+ at 1) 0))))
      (bytevector-u8-set! bytes at byte)
      (set! at (+ at 1))
      (set! size (max size at)))
    (define (save)
      (call-and-close (open-binary-output-file name)
                      (lambda (port) (write-bytevector bytes port 0 size))))
    (unless old (save))
    (make-soft #f (and reads? get) put (lambda () at)
               (lambda (to) (set! at (check-count 'set-port-position! to))) save #f)))

(define (open-for-output name more reads?)
  (define (option? name) (enum-set-member? name (first-or more (file-options))))
  (define (refuse make message)
    (raise (condition (make name) (make-message-condition message)
                      (make-irritants-condition (list name)))))
  (let ((how (first-or (skip more 2) #f)))
    (cond ((not (file-exists? name))
           (when (option? 'no-create) (refuse make-i/o-file-does-not-exist-error "there is no file")))
          ((not (or (option? 'no-create) (option? 'no-fail)))
           (refuse make-i/o-file-already-exists-error "the file exists:")))
    (note! (cond ((or reads? (option? 'no-truncate))
                  (perhaps-transcoded (open-in-memory name (option? 'no-truncate) reads?) how))
                 ((and how (native? how)) (open-output-file name))
                 (else (perhaps-transcoded (open-binary-output-file name) how)))
           'buffer-mode (first-or (skip more 1) 'block))))

;; A port that writes the file `name`.  Options, a buffer mode and a transcoder may follow.
(define (open-file-output-port name . more) (open-for-output name more #f))

;; As `open-file-output-port`, for a port that also reads.
(define (open-file-input/output-port name . more) (open-for-output name more #t))
