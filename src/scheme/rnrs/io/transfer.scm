;;; Reading and writing.  The port comes first, and a part is a start and a count.

;; The next byte of `port`, or the end of file.
(define (get-u8 port) (if (soft? port) (soft-next 'get-u8 port #f) (read-u8 port)))

;; As `get-u8`, but leaves the byte there.
(define (lookahead-u8 port) (if (soft? port) (soft-peek 'lookahead-u8 port #f) (peek-u8 port)))

;; The next character of `port`, or the end of file.
(define (get-char port) (if (soft? port) (soft-next 'get-char port #t) (read-char port)))

;; As `get-char`, but leaves the character there.
(define (lookahead-char port) (if (soft? port) (soft-peek 'lookahead-char port #t) (peek-char port)))

;; Whether `port` has nothing left.
(define (port-eof? port)
  (eof-object? (if (is-textual? port) (lookahead-char port) (lookahead-u8 port))))

;; Reads at most `most` bytes or characters, up to `stop`.
(define (gather port textual? most stop)
  (let ((sink (if textual? (open-output-string) (open-output-bytevector))))
    (let more ((count 0))
      (let ((next (and (< count most) (if textual? (get-char port) (get-u8 port)))))
        (cond ((and (eof-object? next) (= count 0)) next)
              ((or (not next) (eof-object? next) (eqv? next stop))
               (if textual? (get-output-string sink) (get-output-bytevector sink)))
              (else (if textual? (write-char next sink) (write-u8 next sink))
                    (more (+ count 1))))))))

;; The next `count` bytes of `port`, or as many as are left, or the end of file.
(define (get-bytevector-n port count) (gather port #f count #f))

;; All the bytes that `port` has left, or the end of file.
(define (get-bytevector-all port) (gather port #f +inf.0 #f))

;; At least one byte of `port`, or the end of file.
(define (get-bytevector-some port) (gather port #f 1 #f))

;; The next `count` characters of `port`, or as many as are left, or the end of file.
(define (get-string-n port count) (gather port #t count #f))

;; All the text that `port` has left, or the end of file.
(define (get-string-all port) (gather port #t +inf.0 #f))

;; The text up to the next linefeed, which is dropped, or the end of file.
(define (get-line port) (gather port #t +inf.0 #\newline))

;; Reads into a part of `bytes`.  Returns the number read, or the end of file.
(define (get-bytevector-n! port bytes start count)
  (let ((got (get-bytevector-n port count)))
    (cond ((eof-object? got) got)
          (else (bytevector-copy! bytes start got) (bytevector-length got)))))

;; Reads into a part of `string`.  Returns the number read, or the end of file.
(define (get-string-n! port string start count)
  (let ((got (get-string-n port count)))
    (cond ((eof-object? got) got)
          (else (string-copy! string start got) (string-length got)))))

;; The next datum of `port`.  A soft port is first read to its end.
(define (get-datum port)
  (cond ((not (soft? port)) (read port))
        ((and (soft-rest port) (not (soft-ahead port))) (read (soft-rest port)))
        (else (let* ((text (get-string-all port))
                     (rest (open-input-string (if (string? text) text ""))))
                (set-soft-rest! port rest)
                (set-soft-get! port (lambda () (read-char rest)))
                (read rest)))))

;; Writes one byte.
(define (put-u8 port byte) (if (soft? port) (soft-write 'put-u8 port #f byte) (write-u8 byte port)))

;; Writes one character.
(define (put-char port char)
  (if (soft? port) (soft-write 'put-char port #t char) (write-char char port)))

(define (put-part port sequence size part ref put put-natively)
  (let* ((start (first-or part 0)) (end (+ start (first-or (skip part 1) (- size start)))))
    (if (soft? port)
        (do ((k start (+ k 1))) ((>= k end)) (put port (ref sequence k)))
        (put-natively sequence port start end))))

;; Writes `bytes`, or the part of them that a start and a count select.
(define (put-bytevector port bytes . part)
  (put-part port bytes (bytevector-length bytes) part bytevector-u8-ref put-u8 write-bytevector))

;; Writes `string`, or the part of it that a start and a count select.
(define (put-string port string . part)
  (put-part port string (string-length string) part string-ref put-char write-string))

;; Writes `object` so that it can be read back.
(define (put-datum port object)
  (if (soft? port)
      (put-string port (call-with-output-string (lambda (text) (write object text))))
      (write object port)))
