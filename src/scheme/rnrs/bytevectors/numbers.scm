;;; Numbers of several bytes.

;; The symbol `big` or `little`.
(define-syntax endianness
  (syntax-rules ()
    ((_ order) (if (big? 'order) 'big 'little))))

(define (big? order)
  (case order ((big) #t) ((little) #f) (else (%expected 'endianness "big or little" order))))

;; The symbol `little`.
(define (native-endianness) 'little)

;; The index of the byte that is worth 256 to the power `rank`.
(define (place k order size rank) (+ k (if (big? order) (- size rank 1) rank)))

;; The number of `size` bytes at `k`, with no sign.
(define (bytevector-uint-ref bytes k order size)
  (do ((rank (- size 1) (- rank 1))
       (n 0 (+ (* n 256) (bytevector-u8-ref bytes (place k order size rank)))))
      ((< rank 0) n)))

;; The number of `size` bytes at `k`, in two's complement.
(define (bytevector-sint-ref bytes k order size)
  (let ((n (bytevector-uint-ref bytes k order size)) (span (expt 256 size)))
    (if (< (* 2 n) span) n (- n span))))

(define (store! who bytes k n order size least)
  (check-index who k 0 (- (bytevector-length bytes) size))
  (unless (and (exact-integer? n) (< -1 (- n least) (expt 256 size)))
    (%expected who "an integer that fits" n))
  (do ((rank 0 (+ rank 1)) (n n (floor-quotient n 256)))
      ((= rank size))
    (bytevector-u8-set! bytes (place k order size rank) (modulo n 256))))

;; Stores `n` in `size` bytes at `k`, with no sign.
(define (bytevector-uint-set! bytes k n order size)
  (store! 'bytevector-uint-set! bytes k n order size 0))

;; Stores `n` in `size` bytes at `k`, in two's complement.
(define (bytevector-sint-set! bytes k n order size)
  (store! 'bytevector-sint-set! bytes k n order size (- (quotient (expt 256 size) 2))))

(define (float-ref bytes k order size)
  (%bytes->float (uint-list->bytevector (list (bytevector-uint-ref bytes k order size)) 'big size)))

(define (float-set! bytes k x order size)
  (bytevector-uint-set! bytes k (bytevector-uint-ref (%float->bytes (inexact x) size) 0 'big size)
                        order size))

(define (accessors ref set size)
  (define (aligned k) (if (zero? (modulo k size)) k (%expected 'bytevector "an aligned index" k)))
  (values (lambda (bytes k order) (ref bytes k order size))
          (lambda (bytes k n order) (set bytes k n order size))
          (lambda (bytes k) (ref bytes (aligned k) 'little size))
          (lambda (bytes k n) (set bytes (aligned k) n 'little size))))

;; The byte at `k`, from -128 to 127.
(define (bytevector-s8-ref bytes k) (bytevector-sint-ref bytes k 'big 1))

;; Stores `n`, from -128 to 127, at `k`.
(define (bytevector-s8-set! bytes k n) (bytevector-sint-set! bytes k n 'big 1))

;; Reads or stores a number of 16 bits with no sign.
(define-values (bytevector-u16-ref bytevector-u16-set!
                bytevector-u16-native-ref bytevector-u16-native-set!)
  (accessors bytevector-uint-ref bytevector-uint-set! 2))

;; Reads or stores a signed number of 16 bits.
(define-values (bytevector-s16-ref bytevector-s16-set!
                bytevector-s16-native-ref bytevector-s16-native-set!)
  (accessors bytevector-sint-ref bytevector-sint-set! 2))

;; Reads or stores a number of 32 bits with no sign.
(define-values (bytevector-u32-ref bytevector-u32-set!
                bytevector-u32-native-ref bytevector-u32-native-set!)
  (accessors bytevector-uint-ref bytevector-uint-set! 4))

;; Reads or stores a signed number of 32 bits.
(define-values (bytevector-s32-ref bytevector-s32-set!
                bytevector-s32-native-ref bytevector-s32-native-set!)
  (accessors bytevector-sint-ref bytevector-sint-set! 4))

;; Reads or stores a number of 64 bits with no sign.
(define-values (bytevector-u64-ref bytevector-u64-set!
                bytevector-u64-native-ref bytevector-u64-native-set!)
  (accessors bytevector-uint-ref bytevector-uint-set! 8))

;; Reads or stores a signed number of 64 bits.
(define-values (bytevector-s64-ref bytevector-s64-set!
                bytevector-s64-native-ref bytevector-s64-native-set!)
  (accessors bytevector-sint-ref bytevector-sint-set! 8))

;; Reads or stores a float of 32 bits.
(define-values (bytevector-ieee-single-ref bytevector-ieee-single-set!
                bytevector-ieee-single-native-ref bytevector-ieee-single-native-set!)
  (accessors float-ref float-set! 4))

;; Reads or stores a float of 64 bits.
(define-values (bytevector-ieee-double-ref bytevector-ieee-double-set!
                bytevector-ieee-double-native-ref bytevector-ieee-double-native-set!)
  (accessors float-ref float-set! 8))

(define (numbers-in ref bytes order size)
  (unless (zero? (modulo (bytevector-length bytes) size))
    (%expected 'bytevector "a length that is a multiple of the size" (bytevector-length bytes)))
  (list-tabulate (quotient (bytevector-length bytes) size)
                 (lambda (i) (ref bytes (* i size) order size))))

(define (bytes-of set numbers order size)
  (let ((bytes (make-bytevector (* size (length numbers)))))
    (fold (lambda (n k) (set bytes k n order size) (+ k size)) 0 numbers)
    bytes))

;; The list of the numbers, of `size` bytes each and no sign, in `bytes`.
(define (bytevector->uint-list bytes order size) (numbers-in bytevector-uint-ref bytes order size))

;; The list of the signed numbers, of `size` bytes each, in `bytes`.
(define (bytevector->sint-list bytes order size) (numbers-in bytevector-sint-ref bytes order size))

;; The inverse of `bytevector->uint-list`.
(define (uint-list->bytevector numbers order size) (bytes-of bytevector-uint-set! numbers order size))

;; The inverse of `bytevector->sint-list`.
(define (sint-list->bytevector numbers order size) (bytes-of bytevector-sint-set! numbers order size))
