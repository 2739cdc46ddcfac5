;;; Elementary and special functions.  The special ones are good to about ten digits.

;; `x` times itself.
(define (flsquare x) (fl* x x))

;; The cube root of `x`.
(define (flcbrt x)
  (let ((y (flcopysign (flexpt (abs x) (/ 3.)) x)))
    (if (ordinary? x) (- y (/ (- y (/ x y y)) 3)) x)))

;; The length of the hypotenuse.
(define (flhypot x y)
  (let ((n (flinteger-exponent (greatest (abs x) (abs y)))))
    (cond ((or (flinfinite? x) (flinfinite? y)) +inf.0)
          ((or (flunordered? x y) (= 0 x y)) (abs (+ x y)))
          (else (make-flonum (sqrt (+ (square (make-flonum x (- n))) (square (make-flonum y (- n)))))
                             n)))))

;; 2 to the power `x`.
(define (flexp2 x) (flexpt 2. x))

;; e to the power `x`, less 1, with all its digits when `x` is small.
(define (flexp-1 x)
  (let ((u (flexp x)))
    (cond ((= u 1) x) ((< (abs x) 1) (/ (* (- u 1) x) (log u))) (else (- u 1)))))

;; The logarithm of 1 + x, with all its digits when `x` is small.
(define (fllog1+ x)
  (let ((u (fl+ 1. x)))
    (cond ((= u 1) x) ((< (abs x) 1) (/ (* (log u) x) (- u 1))) (else (fllog u)))))

;; The procedure for logarithms to `base`.  Those of its powers are whole.
(define (make-fllog-base base)
  (lambda (x)
    (let ((y (/ (fllog x) (fllog base))))
      (if (= (flexpt base (round y)) x) (round y) y))))

;; The logarithm of `x` to the base 2.
(define (fllog2 x) ((make-fllog-base 2.) x))

;; The logarithm of `x` to the base 10.
(define (fllog10 x) ((make-fllog-base 10.) x))

;; The hyperbolic sine.
(define (flsinh x) (/ (- (flexp-1 x) (flexp-1 (- x))) 2))

;; The hyperbolic cosine.
(define (flcosh x) (/ (+ (flexp x) (flexp (- x))) 2))

;; The hyperbolic tangent.
(define (fltanh x) (if (> (abs x) 20) (flsgn x) (/ (flsinh x) (flcosh x))))

;; The inverse of `flsinh`.
(define (flasinh x)
  (let ((a (abs x)))
    (flcopysign (if (> a 1e9)
                    (+ (fllog a) fl-log-2)
                    (fllog1+ (+ a (/ (* a a) (+ 1 (flhypot 1. a)))))) x)))

;; The inverse of `flcosh`.
(define (flacosh x) (flasinh (* (flsqrt (- x 1)) (flsqrt (+ x 1)))))

;; The inverse of `fltanh`.
(define (flatanh x) (/ (- (fllog1+ x) (fllog1+ (- x))) 2))

;; Stirling's series, after the argument has been raised past 15.
(define (log-gamma x)
  (cond ((flinfinite? x) x)
        ((< x 15) (- (log-gamma (+ x 1)) (log x)))
        (else (+ (* (- x .5) (log x)) (- x) (/ (log fl-2pi) 2)
                 (/ (fold (lambda (c sum) (+ c (/ sum x x))) 0 '(1/1188 -1/1680 1/1260 -1/360 1/12))
                    x)))))

;; The logarithm of the magnitude of the gamma function, and its sign.
(define (flloggamma x)
  (cond ((or (fl=? x 1.) (= x 2)) (values 0. 1.))
        ((> x 0) (values (log-gamma x) 1.))
        ((integer? x) (values +inf.0 1.))
        (else (let ((s (sin (* fl-pi x))))
                (values (- fl-log-pi (log (abs s)) (log-gamma (- 1 x))) (flsgn s))))))

;; The gamma function.
(define (flgamma x)
  (cond ((and (flinteger? x) (<= 1 x 171)) (inexact (fold * 1 (iota (- (exact x) 1) 1))))
        ((zero? x) (/ 1. x))
        ((and (integer? x) (< x 0)) +nan.0)
        (else (let-values (((y sign) (flloggamma x))) (* sign (exp y))))))

;; The error function.
(define (flerf x)
  (if (< (flabs x) 2)
      (do ((n 1 (+ n 1)) (term x (/ (* term 2 x x) (+ n n 1))) (sum 0. (+ sum term)))
          ((= n 60) (* fl-2/sqrt-pi (exp (- (* x x))) sum)))
      (if (nan? x) x (flcopysign (- 1 (flerfc (abs x))) x))))

;; 1 less the error function, with all its digits when `x` is large.
(define (flerfc x)
  (if (fl>=? x 2.)
      (do ((n 200 (- n 1)) (fraction x (+ x (/ n 2 fraction))))
          ((= n 0) (/ (* fl-1/sqrt-pi (exp (- (* x x)))) fraction)))
      (- 1 (flerf x))))

;; The integral of `f` from 0 to `end`, by Simpson's rule.
(define (integral f end steps)
  (do ((k 0 (+ k 1))
       (sum 0. (+ sum (* (cond ((or (= k 0) (= k steps)) 1) ((odd? k) 4) (else 2))
                         (f (/ (* k end) steps))))))
      ((> k steps) (/ (* sum end) 3 steps))))

(define (steps-for n x) (* 4000 (+ 1 (abs n) (exact (ceiling (abs x))))))

;; The Bessel function of the first kind and the order `n`.
(define (flfirst-bessel n x)
  (cond ((flnan? x) x)
        ((infinite? x) 0.)
        ((zero? x) (if (= n 0) 1. 0.))
        (else (/ (integral (lambda (t) (cos (- (* n t) (* x (sin t))))) fl-pi (steps-for n x))
                 fl-pi))))

;; The Bessel function of the second kind and the order `n`.
(define (flsecond-bessel n x)
  (define (tail t)
    (let ((damping (* x (flsinh t))))
      (+ (exp (- (* n t) damping)) (* (expt -1 n) (exp (- (* (- n) t) damping))))))
  (cond ((or (flnan? x) (< x 0)) +nan.0)
        ((infinite? x) 0.)
        ((zero? x) -inf.0)
        (else (/ (- (integral (lambda (t) (sin (- (* x (sin t)) (* n t)))) fl-pi (steps-for n x))
                    (integral tail (flasinh (/ (+ 80 (* 20 (abs n))) x)) (* 5 (steps-for n x))))
                 fl-pi))))
