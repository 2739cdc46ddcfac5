;;; Between bytes and characters.

(define (one-of who symbol symbols)
  (if (memq symbol symbols)
      symbol
      (%expected who (string-join (map symbol->string symbols) " or ") symbol)))

;; A style of line endings, as a symbol.
(define-syntax eol-style
  (syntax-rules ()
    ((_ name) (one-of 'eol-style 'name (map car endings)))))

;; What to do about text that cannot be transcoded, as a symbol.
(define-syntax error-handling-mode
  (syntax-rules ()
    ((_ name) (one-of 'error-handling-mode 'name '(ignore raise replace)))))

(define endings
  '((none . "\n") (lf . "\n") (cr . "\r") (crlf . "\r\n") (nel . "\x85;") (crnel . "\r\x85;")
    (ls . "\x2028;")))

;; The symbol `none`: line endings are left as they are.
(define (native-eol-style) 'none)

;; The codec for ISO 8859-1.
(define (latin-1-codec) 'latin-1)

;; The codec for UTF-8.
(define (utf-8-codec) 'utf-8)

;; The codec for UTF-16.  It writes big-endian, and reads as a byte-order mark says.
(define (utf-16-codec) 'utf-16)

;; A codec, a style of line endings and a mode of handling errors.
(define-record-type <transcoder> (transcoder codec eol-style mode) transcoder?
  (codec transcoder-codec) (eol-style transcoder-eol-style) (mode transcoder-error-handling-mode))

;; A transcoder for `codec`.  A style of line endings and a mode of handling errors may follow.
(define (make-transcoder codec . options)
  (transcoder (one-of 'make-transcoder codec '(latin-1 utf-8 utf-16))
              (one-of 'make-transcoder (first-or options 'none) (map car endings))
              (one-of 'make-transcoder (first-or (skip options 1) 'replace) '(ignore raise replace))))

;; The transcoder for UTF-8.
(define (native-transcoder) (make-transcoder 'utf-8))

(define (native? how)
  (and (eq? (transcoder-codec how) 'utf-8) (eq? (transcoder-eol-style how) 'none)))

;; The transcoder of `port`, or `#f`.
(define (port-transcoder port)
  (if (soft? port) (noted port 'transcoder #f) (and (textual-port? port) (native-transcoder))))

(define (noted port key default)
  (cond ((assq key (or (%note port) '())) => cdr) (else default)))

(define (note! port key value)
  (%set-note! port (alist-cons key value (or (%note port) '())))
  port)

(define (decoder port codec)
  (define (next) (get-u8 port))
  (define order #f)
  (define (next-16)
    (let ((unit (next-unit next 2 (or order 'big))) (first? (not order)))
      (when first? (set! order (if (eqv? unit #xFFFE) 'little 'big)))
      (if (and first? (memv unit '(#xFEFF #xFFFE))) (next-16) unit)))
  (case codec
    ((latin-1) (lambda () (as-char (next))))
    ((utf-8) (lambda () (next-of-utf-8 next (lambda () (lookahead-u8 port)))))
    (else (lambda () (next-of-utf-16 next-16)))))

(define (char-reader port how)
  (let ((decode (decoder port (transcoder-codec how))) (after-return? #f))
    (define (next)
      (let ((char (decode)) (follows? after-return?))
        (set! after-return? (eqv? char #\return))
        (cond ((not char)
               (case (transcoder-error-handling-mode how)
                 ((ignore) (next))
                 ((replace) #\xFFFD)
                 (else (raise (make-i/o-decoding-error port)))))
              ((eq? (transcoder-eol-style how) 'none) char)
              ((and follows? (memv char '(#\newline #\x85))) (next))
              ((memv char '(#\return #\x85 #\x2028)) #\newline)
              (else char))))
    next))

(define (char-writer port how)
  (define (put char)
    (case (transcoder-codec how)
      ((utf-8) (put-bytevector port (string->utf8 (string char))))
      ((utf-16) (put-bytevector port (string->utf16 (string char))))
      (else (cond ((char<? char #\x100) (put-u8 port (char->integer char)))
                  ((eq? (transcoder-error-handling-mode how) 'replace) (put #\?))
                  ((eq? (transcoder-error-handling-mode how) 'raise)
                   (raise (make-i/o-encoding-error port char)))))))
  (lambda (char)
    (if (char=? char #\newline)
        (string-for-each put (cdr (assq (transcoder-eol-style how) endings)))
        (put char))))

;; A port of the characters that the bytes of `port` stand for.
(define (transcoded-port port how)
  (unless (is-binary? port) (%expected 'transcoded-port "a binary port" port))
  (note! (make-soft #t (and (is-input? port) (char-reader port how))
                    (and (is-output? port) (char-writer port how))
                    #f #f (and (is-output? port) (lambda () (flush port))) (lambda () (close port)))
         'transcoder how))

(define (perhaps-transcoded port how) (if how (transcoded-port port how) port))

;; The text that `bytes` stand for.
(define (bytevector->string bytes how)
  (let ((text (get-string-all (open-bytevector-input-port bytes how))))
    (if (string? text) text "")))

;; The bytes that stand for `string`.
(define (string->bytevector string how)
  (call-with-bytevector-output-port (lambda (port) (put-string port string)) how))
