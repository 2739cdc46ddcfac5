;;; Generic arithmetic, held to one type of number.

;; `procedure`, for arguments that satisfy `fits?`, and with `finish` on its result.
(define (restricted who fits? noun finish procedure)
  (define (checked object) (if (fits? object) object (%expected who noun object)))
  (case-lambda
    ((a) (finish (procedure (checked a))))
    ((a b) (finish (procedure (checked a) (checked b))))
    (all (finish (apply procedure (map checked all))))))

(define (fixnum-result result)
  (if (or (fixnum? result) (not (number? result)))
      result
      (raise (condition (make-implementation-restriction-violation)
                        (make-message-condition "the result is not a fixnum:")
                        (make-irritants-condition (list result))))))

(define (flonum-result result)
  (cond ((or (flonum? result) (not (number? result))) result)
        ((real? result) (inexact result))
        (else +nan.0)))

(define-syntax on-fixnums
  (syntax-rules ()
    ((_ procedure ...)
     (values (restricted 'procedure fixnum? "a fixnum" fixnum-result procedure) ...))))

(define-syntax on-flonums
  (syntax-rules ()
    ((_ procedure ...)
     (values (restricted 'procedure flonum? "a flonum" flonum-result procedure) ...))))
