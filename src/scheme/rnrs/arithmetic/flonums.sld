;;; R6RS's flonums.

(define-library (rnrs arithmetic flonums)
  (export &no-infinities &no-nans fixnum->flonum fl* fl+ fl- fl/ fl<=? fl<? fl=? fl>=? fl>? flabs
          flacos
          flasin flatan flceiling flcos fldenominator fldiv fldiv-and-mod fldiv0 fldiv0-and-mod0
          fleven?
          flexp flexpt flfinite? flfloor flinfinite? flinteger? fllog flmax flmin flmod flmod0 flnan?
          flnegative? flnumerator flodd? flonum? flpositive? flround flsin flsqrt fltan fltruncate
          flzero?
          make-no-infinities-violation make-no-nans-violation no-infinities-violation?
          no-nans-violation?
          real->flonum)
  (import (scheme base) (scheme case-lambda) (scheme inexact) (srfi 143) (srfi 144) (rnrs base)
          (rnrs conditions) (cekko internal))
  (include "checked.scm")
  (begin
    ;; The generic comparison or test, for flonums only.
    (define-values (fl=? fl<? fl>? fl<=? fl>=? flinteger? flzero? flpositive? flnegative? flodd?
                         fleven?
                    flfinite? flinfinite? flnan?)
      (on-flonums = < > <= >= integer? zero? positive? negative? odd? even? finite? infinite? nan?))

    ;; The generic operation, for flonums only.
    (define-values (fl+ fl- fl* fl/ flmax flmin flabs fldiv flmod fldiv-and-mod fldiv0 flmod0
                    fldiv0-and-mod0 flfloor flceiling fltruncate flround)
      (on-flonums + - * / max min abs div mod div-and-mod div0 mod0 div0-and-mod0 floor ceiling
                  truncate round))

    ;; The generic function, for flonums only.  Where that gives a complex number, this gives NaN.
    (define-values (flexp fllog flsin flcos fltan flasin flacos flatan flsqrt flexpt)
      (on-flonums exp log sin cos tan asin acos atan sqrt expt))

    ;; The numerator of `x`, or `x` if that is infinite.
    (define (flnumerator x) (if (and (flfinite? x) (not (zero? x))) (numerator x) x))

    ;; The denominator of `x`, or 1.0 if that is infinite.
    (define (fldenominator x) (cond ((flfinite? x) (denominator x)) ((nan? x) x) (else 1.0)))

    ;; The flonum nearest to `x`.
    (define (real->flonum x) (if (real? x) (inexact x) (%expected 'real->flonum "a real number" x)))

    ;; The flonum nearest to `n`.
    (define (fixnum->flonum n) (if (fixnum? n) (inexact n) (%expected 'fixnum->flonum "a fixnum" n)))

    ;; What a Scheme with no infinities raises.
    (define-condition-type &no-infinities &implementation-restriction make-no-infinities-violation
      no-infinities-violation?)

    ;; What a Scheme with no NaNs raises.
    (define-condition-type &no-nans &implementation-restriction make-no-nans-violation
                           no-nans-violation?)))
