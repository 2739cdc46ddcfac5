;;; Constants, and the parts of a flonum.

;; The flonum nearest to that mathematical constant.
(define-values (fl-e fl-1/e fl-e-2 fl-e-pi/4 fl-log2-e fl-log10-e fl-log-2 fl-1/log-2 fl-log-3
                     fl-log-pi
                fl-log-10 fl-1/log-10 fl-pi fl-1/pi fl-2pi fl-pi/2 fl-pi/4 fl-pi-squared fl-degree
                     fl-2/pi
                fl-1/sqrt-pi fl-2/sqrt-pi fl-sqrt-2 fl-sqrt-3 fl-sqrt-5 fl-sqrt-10 fl-1/sqrt-2
                     fl-cbrt-2
                fl-cbrt-3 fl-4thrt-2 fl-phi fl-log-phi fl-1/log-phi fl-euler fl-e-euler fl-sin-1
                     fl-cos-1
                fl-gamma-1/2 fl-gamma-1/3 fl-gamma-2/3)
  (values 2.718281828459045 0.36787944117144233 7.38905609893065 2.1932800507380152
          1.4426950408889634 0.4342944819032518 0.6931471805599453 1.4426950408889634
          1.0986122886681098 1.1447298858494002 2.302585092994046 0.4342944819032518
          3.141592653589793 0.3183098861837907 6.283185307179586 1.5707963267948966
          0.7853981633974483 9.869604401089358 0.017453292519943295 0.6366197723675814
          0.5641895835477563 1.1283791670955126 1.4142135623730951 1.7320508075688772
          2.23606797749979 3.1622776601683795 0.7071067811865476 1.2599210498948732
          1.4422495703074083 1.189207115002721 1.618033988749895 0.48121182505960347
          2.0780869212350277 0.5772156649015329 1.781072417990198 0.8414709848078965
          0.5403023058681398 1.772453850905516 2.6789385347077475 1.3541179394264005))

;; The greatest finite flonum, the least positive one, and the step from 1.0 to the next.
(define-values (fl-greatest fl-least fl-epsilon) (values 1.7976931348623157e308 5e-324 (expt 2. -52)))

;; `#f`: `fl+*` is exact, but slow.
(define fl-fast-fl+* #f)

;; What `flinteger-exponent` gives for zero and for NaN.
(define-values (fl-integer-exponent-zero fl-integer-exponent-nan) (values -2147483648 2147483647))

;; The flonum nearest to `z`, or NaN if that is not real.
(define (flonum z) (if (real? z) (inexact z) +nan.0))

(define (bits-of x)
  (let ((bytes (make-bytevector 8)))
    (bytevector-ieee-double-set! bytes 0 x 'big)
    (bytevector-u64-ref bytes 0 'big)))

;; 1 if `x` has a minus sign, as -0.0 has, and otherwise 0.
(define (flsign-bit x) (quotient (bits-of x) (expt 2 63)))

;; The magnitude of `x` with the sign of `y`.
(define (flcopysign x y) (if (= (flsign-bit x) (flsign-bit y)) x (- x)))

;; 1.0 with the sign of `x`.
(define (flsgn x) (flcopysign 1. x))

;; The flonum next to `x` on the way to `y`.
(define (fladjacent x y)
  (cond ((flunordered? x y) +nan.0)
        ((= x y) x)
        ((zero? x) (flcopysign fl-least y))
        (else (let ((bits (+ (bits-of x) (if (eq? (< x y) (> x 0)) 1 -1))))
                (bytevector-ieee-double-ref (uint-list->bytevector (list bits) 'big 8) 0 'big)))))

(define (ordinary? x) (and (flfinite? x) (not (zero? x))))

;; `x` times 2 to the power `n`.
(define (make-flonum x n)
  (if (ordinary? x) (flcopysign (inexact (* (exact x) (expt 2 (max -3000 (min n 3000))))) x) x))

;; The whole part of `x`, and the rest.
(define (flinteger-fraction x)
  (values (truncate x) (flcopysign (if (flinfinite? x) 0. (- x (truncate x))) x)))

;; The whole part of the logarithm of the magnitude of `x` to the base 2, exactly.
(define (flinteger-exponent x)
  (cond ((zero? x) fl-integer-exponent-zero)
        ((not (flfinite? x)) fl-integer-exponent-nan)
        ((fldenormalized? x) (- (flinteger-exponent (make-flonum x 64)) 64))
        (else (- (quotient (bits-of (abs x)) (expt 2 52)) 1023))))

;; `flinteger-exponent`, as a flonum.
(define (flexponent x)
  (cond ((ordinary? x) (inexact (flinteger-exponent x))) ((zero? x) -inf.0) (else (abs x))))

;; A fraction of a magnitude from 0.5 up to 1, and the power of 2 that makes `x` of it.
(define (flnormalized-fraction-exponent x)
  (let ((n (if (ordinary? x) (+ (flinteger-exponent x) 1) 0)))
    (values (make-flonum x (- n)) n)))

;; Whether `x` is finite, not zero, and has all its digits.
(define (flnormalized? x) (and (flfinite? x) (>= (abs x) (expt 2. -1022))))

;; Whether `x` is so near to zero that it has fewer digits.
(define (fldenormalized? x) (and (ordinary? x) (not (flnormalized? x))))

;; Whether either is NaN.
(define (flunordered? x y) (or (flnan? x) (flnan? y)))

;; The greatest of the flonums that are not NaN.
(define (greatest . all) (apply flmax -inf.0 (remove flnan? all)))

;; The least of the flonums that are not NaN.
(define (least . all) (apply flmin +inf.0 (remove flnan? all)))

;; xy + z, rounded once.
(define (fl+* x y z)
  (cond ((not (and (ordinary? x) (ordinary? y))) (+ (* x y) z))
        ((flfinite? z) (inexact (+ (* (exact x) (exact y)) (exact z))))
        (else z)))

;; The distance between `x` and `y`.
(define (flabsdiff x y) (flabs (fl- x y)))

;; x - y, or 0.0 if that is negative.
(define (flposdiff x y) (flmax (fl- x y) 0.))

;; The whole part of x / y.
(define (flquotient x y) (fltruncate (fl/ x y)))

;; What `flquotient` leaves.
(define (flremainder x y) (fl- x (fl* y (flquotient x y))))

;; What is left of `x` after the nearest multiple of `y`, and which multiple that is, exactly.
(define (flremquo x y)
  (let ((n (round (/ (exact x) (exact y)))))
    (values (inexact (- (exact x) (* n (exact y)))) n)))
