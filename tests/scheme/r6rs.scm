#!r6rs
;;; R6RS, as far as a few lines show.  docs/libraries.md says how to run a whole suite.

(library (shapes (1 0))
  (export shape make-shape shape? (rename (shape-name name-of)))
  (import (rnrs base (6)) (for (rnrs records syntactic) run expand))
  (define-record-type shape (fields name)))

(import (rnrs) (rnrs mutable-strings) (shapes) (srfi :1 lists) (check))

;; Records
(define-record-type (disc new-disc disc?)
  (parent shape)
  (fields (mutable radius) (immutable area area-of))
  (protocol (lambda (base) (lambda (radius) ((base 'disc) radius (* 3 radius radius))))))
(define one (new-disc 2))
(disc-radius-set! one 5)
(check (list (shape? one) (disc? (make-shape 'x)) (name-of one) (disc-radius one) (area-of one)) => '(#t #f disc 5 12))
(check (list (record-type-name (record-type-parent (record-rtd one))) (record-type-field-names (record-type-descriptor disc)))
       => '(shape #(radius area)))
(check-error (disc-radius (make-shape 'x)) "disc-radius")
(check-error (make-shape) "a value for each field")
(define (fresh) (define-record-type t) (record-type-descriptor t))
(define (fixed) (define-record-type t (nongenerative)) (record-type-descriptor t))
(check (list (eq? (fresh) (fresh)) (eq? (fixed) (fixed))) => '(#f #t))

;; Conditions
(define-condition-type &late &error make-late late? (days late-days))
(check (guard (c ((late? c) (list (error? c) (late-days c) (condition-message c))))
         (raise (condition (make-late 3) (make-message-condition "late"))))
       => '(#t 3 "late"))
(check (guard (c (#t (list (assertion-violation? c) (error? c)))) (vector-ref '#() 0)) => '(#t #f))
(check (guard (c (#t (i/o-file-does-not-exist-error? c))) (open-file-input-port "no such file")) => #t)
(check-error (assertion-violation 'who "bad" 1) "who: bad 1")

;; Numbers
(check (list (div -7 2) (mod -7 2) (div0 7 -2) (mod0 7 2) (fxarithmetic-shift-right -8 1) (flsqrt 4.)) => '(-4 1 -4 -1 -4 2.))
(check (list (fixnum? (greatest-fixnum)) (fixnum? (+ (greatest-fixnum) 1)) (fixnum? (- (least-fixnum) 1))) => '(#t #f #f))
(check-error (fx+ (greatest-fixnum) 1) "not a fixnum")
(check-error (fl+ 1 2.) "expected a flonum")

;; Tables, enumerations and bytes
(check (let ((table (make-hashtable string-ci-hash string-ci=?)))
         (hashtable-update! table "A" (lambda (n) (+ n 1)) 0)
         (list (hashtable-ref table "a" #f) (hashtable-mutable? (hashtable-copy table))))
       => '(1 #f))
(define-enumeration colour (red green blue) colours)
(check (enum-set->list (enum-set-complement (colours green))) => '(red blue))
(check (let ((bytes (make-bytevector 8 0)))
         (bytevector-s16-set! bytes 0 -2 (endianness big))
         (bytevector-ieee-single-native-set! bytes 4 1.5)
         bytes)
       => #vu8(255 254 0 0 0 0 192 63))
(check (utf16->string (string->utf16 "a\x1F600;" 'little) 'little) => "a\x1F600;")

;; Ports
(check (string->bytevector "é\n" (make-transcoder (latin-1-codec) (eol-style crlf))) => #vu8(233 13 10))
(check (let* ((text "(a b) c") (at 0)
              (port (make-custom-textual-input-port
                     "text"
                     (lambda (buffer start count)
                       (cond ((= at (string-length text)) 0)
                             (else (string-set! buffer start (string-ref text at)) (set! at (+ at 1)) 1)))
                     #f #f #f))
              (first (read port)))
         (list first (get-string-all port)))
       => '((a b) " c"))

;; Definitions in `let-syntax` are spliced.
(check (let () (let-syntax ((def (syntax-rules () ((_ name) (define name 'def))))) (def x)) x) => 'def)

(check (map char-titlecase '(#\a #\x1C6 #\x10D0)) => '(#\A #\x1C5 #\x10D0))

(check-report)
