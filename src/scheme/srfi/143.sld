;;; SRFI 143: fixnums.  As the SRFI allows, most of these are the generic procedures.

(define-library (srfi 143)
  (export fx-greatest fx-least fx-width (rename * fx*) fx*/carry (rename + fx+) fx+/carry
          (rename - fx-)
          fx-/carry (rename <= fx<=?) (rename < fx<?) (rename = fx=?) (rename >= fx>=?)
          (rename > fx>?)
          (rename abs fxabs) (rename bitwise-and fxand) (rename arithmetic-shift fxarithmetic-shift)
          (rename arithmetic-shift fxarithmetic-shift-left)
          (rename bitwise-arithmetic-shift-right fxarithmetic-shift-right)
          (rename bit-count fxbit-count)
          (rename bit-field fxbit-field) (rename bit-field-reverse fxbit-field-reverse)
          (rename bit-field-rotate fxbit-field-rotate) (rename bit-set? fxbit-set?)
          (rename copy-bit fxcopy-bit) (rename even? fxeven?) (rename first-set-bit fxfirst-set-bit)
          (rename bitwise-if fxif) (rename bitwise-ior fxior) (rename integer-length fxlength)
          (rename max fxmax) (rename min fxmin) (rename - fxneg) (rename negative? fxnegative?)
          (rename bitwise-not fxnot) (rename odd? fxodd?) (rename positive? fxpositive?)
          (rename quotient fxquotient) (rename remainder fxremainder)
          (rename exact-integer-sqrt fxsqrt)
          (rename square fxsquare) (rename bitwise-xor fxxor) (rename zero? fxzero?))
  (import (scheme base) (srfi 151) (rnrs arithmetic bitwise) (rnrs arithmetic fixnums))
  (begin
    ;; The number of bits in a fixnum.
    (define fx-width 62)

    ;; The greatest fixnum.
    (define fx-greatest (- (expt 2 61) 1))

    ;; The least fixnum.
    (define fx-least (- (expt 2 61)))))
