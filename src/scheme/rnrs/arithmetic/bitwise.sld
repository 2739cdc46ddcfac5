;;; R6RS's integers as strings of bits.

(define-library (rnrs arithmetic bitwise)
  (export bitwise-and (rename arithmetic-shift bitwise-arithmetic-shift)
          (rename arithmetic-shift bitwise-arithmetic-shift-left) bitwise-arithmetic-shift-right
          bitwise-bit-count (rename bit-field bitwise-bit-field) bitwise-bit-set? bitwise-copy-bit
          bitwise-copy-bit-field (rename first-set-bit bitwise-first-bit-set) bitwise-if bitwise-ior
          (rename integer-length bitwise-length) bitwise-not
          (rename bit-field-reverse bitwise-reverse-bit-field) bitwise-rotate-bit-field bitwise-xor)
  (import (scheme base) (srfi 151))
  (begin
    ;; `i` shifted to the right by `count` bits.
    (define (bitwise-arithmetic-shift-right i count) (arithmetic-shift i (- count)))

    ;; The number of ones in `i`, or for a negative one, the complement of that of its zeros.
    (define (bitwise-bit-count i) (if (< i 0) (bitwise-not (bit-count i)) (bit-count i)))

    ;; Whether the bit of `i` at `index` is 1.
    (define (bitwise-bit-set? i index) (bit-set? index i))

    ;; `i` with `bit`, 0 or 1, at `index`.
    (define (bitwise-copy-bit i index bit) (copy-bit index i (odd? bit)))

    ;; `i` with the low bits of `new` from `start` up to `end`.
    (define (bitwise-copy-bit-field i start end new) (bit-field-replace i new start end))

    ;; `i` with its bits from `start` up to `end` rotated to the left by `count`.
    (define (bitwise-rotate-bit-field i start end count) (bit-field-rotate i count start end))))
