;;; R6RS's bytevectors.  The native order of bytes is little-endian on every machine.

(define-library (rnrs bytevectors)
  (export bytevector->sint-list bytevector->u8-list bytevector->uint-list bytevector-copy
          (rename copy-from! bytevector-copy!) (rename fill! bytevector-fill!)
          bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!
          bytevector-ieee-double-ref
          bytevector-ieee-double-set! bytevector-ieee-single-native-ref
          bytevector-ieee-single-native-set!
          bytevector-ieee-single-ref bytevector-ieee-single-set! bytevector-length
          bytevector-s16-native-ref bytevector-s16-native-set! bytevector-s16-ref bytevector-s16-set!
          bytevector-s32-native-ref bytevector-s32-native-set! bytevector-s32-ref bytevector-s32-set!
          bytevector-s64-native-ref bytevector-s64-native-set! bytevector-s64-ref bytevector-s64-set!
          bytevector-s8-ref bytevector-s8-set! bytevector-sint-ref bytevector-sint-set!
          bytevector-u16-native-ref bytevector-u16-native-set! bytevector-u16-ref bytevector-u16-set!
          bytevector-u32-native-ref bytevector-u32-native-set! bytevector-u32-ref bytevector-u32-set!
          bytevector-u64-native-ref bytevector-u64-native-set! bytevector-u64-ref bytevector-u64-set!
          bytevector-u8-ref bytevector-u8-set! bytevector-uint-ref bytevector-uint-set! bytevector=?
          bytevector? endianness (rename make-filled make-bytevector) native-endianness
          sint-list->bytevector string->utf16 string->utf32 string->utf8 u8-list->bytevector
          uint-list->bytevector utf16->string utf32->string (rename decode-utf8 utf8->string))
  (import (scheme base) (srfi 1) (cekko internal))
  (include "../srfi/arguments.scm")
  (include "bytevectors/numbers.scm")
  (include "io/codecs.scm")
  (begin
    (define (as-byte fill) (if (and (exact-integer? fill) (<= -128 fill -1)) (+ fill 256) fill))

    ;; A bytevector of `size` bytes, each `fill`, which may be as low as -128.
    (define (make-filled size . fill) (make-bytevector size (as-byte (first-or fill 0))))

    ;; Stores `fill` in every byte.
    (define (fill! bytes fill)
      (bytevector-copy! bytes 0 (make-filled (bytevector-length bytes) fill)))

    ;; Copies `count` bytes.  Unlike R7RS's, it takes the source first.
    (define (copy-from! source start target at count)
      (bytevector-copy! target at source start (+ start count)))

    ;; Whether the bytevectors hold the same bytes.
    (define (bytevector=? a b) (and (= (bytevector-length a) (bytevector-length b)) (equal? a b)))

    ;; A list of the bytes.
    (define (bytevector->u8-list bytes)
      (list-tabulate (bytevector-length bytes) (lambda (k) (bytevector-u8-ref bytes k))))

    ;; A bytevector of the list `bytes`.
    (define (u8-list->bytevector bytes) (apply bytevector bytes))

    (define (encoded string units size order)
      (uint-list->bytevector (append-map units (map char->integer (string->list string))) order size))

    ;; `string` in UTF-16, big-endian unless `order` says otherwise.
    (define (string->utf16 string . order) (encoded string utf-16-units 2 (first-or order 'big)))

    ;; `string` in UTF-32, big-endian unless `order` says otherwise.
    (define (string->utf32 string . order) (encoded string list 4 (first-or order 'big)))

    (define (decoded bytes decode)
      (let ((port (open-input-bytevector bytes)))
        (list->string (unfold eof-object?
                              (lambda (char) (or char #\xFFFD))
                              (lambda (char) (decode port))
                              (decode port)))))

    (define (decoded-units bytes size order mandatory? decode)
      (let ((marked (find (lambda (order)
                            (and (not mandatory?)
                                 (>= (bytevector-length bytes) size)
                                 (= (bytevector-uint-ref bytes 0 order size) #xFEFF)))
                          '(big little))))
        (decoded (bytevector-copy bytes (if marked size 0))
                 (lambda (port)
                   (decode (lambda ()
                             (next-unit (lambda () (read-u8 port)) size (or marked order))))))))

    ;; The text of UTF-8 `bytes`, with U+FFFD for what is none.
    (define (decode-utf8 bytes)
      (%catch (lambda () (utf8->string bytes))
              (lambda (raised)
                (decoded bytes (lambda (port)
                                 (next-of-utf-8 (lambda () (read-u8 port))
                                                (lambda () (peek-u8 port))))))))

    ;; The text of UTF-16 `bytes`.  A byte-order mark wins over `order`, unless that is `mandatory?`.
    (define (utf16->string bytes order . mandatory?)
      (decoded-units bytes 2 order (first-or mandatory? #f) next-of-utf-16))

    ;; As `utf16->string`, for UTF-32.
    (define (utf32->string bytes order . mandatory?)
      (decoded-units bytes 4 order (first-or mandatory? #f) (lambda (next) (as-char (next)))))))
