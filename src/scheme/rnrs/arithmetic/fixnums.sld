;;; R6RS's fixnums.

(define-library (rnrs arithmetic fixnums)
  (export fixnum-width fixnum? fx* fx*/carry fx+ fx+/carry fx- fx-/carry fx<=? fx<? fx=? fx>=? fx>?
          fxand
          fxarithmetic-shift fxarithmetic-shift-left fxarithmetic-shift-right fxbit-count fxbit-field
          fxbit-set? fxcopy-bit fxcopy-bit-field fxdiv fxdiv-and-mod fxdiv0 fxdiv0-and-mod0 fxeven?
          fxfirst-bit-set fxif fxior fxlength fxmax fxmin fxmod fxmod0 fxnegative? fxnot fxodd?
          fxpositive? fxreverse-bit-field fxrotate-bit-field fxxor fxzero? greatest-fixnum
          least-fixnum)
  (import (scheme base) (scheme case-lambda) (srfi 143) (rnrs base) (rnrs conditions)
          (rnrs arithmetic bitwise) (cekko internal))
  (include "checked.scm")
  (begin
    ;; The number of bits in a fixnum.
    (define (fixnum-width) fx-width)

    ;; The greatest fixnum.
    (define (greatest-fixnum) fx-greatest)

    ;; The least fixnum.
    (define (least-fixnum) fx-least)

    ;; The generic comparison or test, for fixnums only.
    (define-values (fx=? fx<? fx>? fx<=? fx>=? fxzero? fxpositive? fxnegative? fxodd? fxeven?)
      (on-fixnums = < > <= >= zero? positive? negative? odd? even?))

    ;; The generic operation, for fixnums only.  The result must be one too.
    (define-values (fx+ fx- fx* fxmax fxmin fxdiv fxmod fxdiv-and-mod fxdiv0 fxmod0 fxdiv0-and-mod0)
      (on-fixnums + - * max min div mod div-and-mod div0 mod0 div0-and-mod0))

    ;; The operation of `(rnrs arithmetic bitwise)`, for fixnums only.
    (define-values (fxnot fxand fxior fxxor fxif fxbit-count fxlength fxfirst-bit-set fxbit-set?
                    fxcopy-bit fxbit-field fxcopy-bit-field fxarithmetic-shift fxarithmetic-shift-left
                    fxarithmetic-shift-right fxrotate-bit-field fxreverse-bit-field)
      (on-fixnums bitwise-not bitwise-and bitwise-ior bitwise-xor bitwise-if bitwise-bit-count
                  bitwise-length bitwise-first-bit-set bitwise-bit-set? bitwise-copy-bit
                  bitwise-bit-field
                  bitwise-copy-bit-field bitwise-arithmetic-shift bitwise-arithmetic-shift-left
                  bitwise-arithmetic-shift-right bitwise-rotate-bit-field bitwise-reverse-bit-field))

    (define (with-carry n)
      (let-values (((carry low) (div0-and-mod0 n (expt 2 fx-width))))
        (values low carry)))

    ;; The low fixnum of a + b + c, and the high one.
    (define (fx+/carry a b c) (with-carry (+ a b c)))

    ;; The low fixnum of a - b - c, and the high one.
    (define (fx-/carry a b c) (with-carry (- a b c)))

    ;; The low fixnum of ab + c, and the high one.
    (define (fx*/carry a b c) (with-carry (+ (* a b) c)))))
