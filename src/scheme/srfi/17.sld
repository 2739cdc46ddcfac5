;;; SRFI 17: assignment to the place that a call reads.

(define-library (srfi 17)
  (export getter-with-setter (rename set-place! set!) setter)
  (import (scheme base) (scheme cxr) (cekko internal))
  (begin
    ;; Assigns a variable, or calls the `setter` of a procedure on its arguments and the value.
    (define-syntax set-place!
      (syntax-rules ()
        ((_ (getter argument ...) value) ((setter getter) argument ... value))
        ((_ name value) (set! name value))))

    (define (set-setter! getter set) (%table-set! setters getter set))

    (define setters
      (let ((table (%make-table eq? #t)))
        (define (add! getter set) (%table-set! table getter set))
        (define (add-both! whole first rest)
          (add! first (lambda (pair value) (set-car! (whole pair) value)))
          (add! rest (lambda (pair value) (set-cdr! (whole pair) value))))
        (for-each add-both!
                  (list values car cdr caar cadr cdar cddr caaar caadr cadar caddr cdaar cdadr cddar
                        cdddr)
                  (list car caar cadr caaar caadr cadar caddr caaaar caaadr caadar caaddr cadaar
                        cadadr caddar cadddr)
                  (list cdr cdar cddr cdaar cdadr cddar cdddr cdaaar cdaadr cdadar cdaddr cddaar
                        cddadr cdddar cddddr))
        (for-each add! (list string-ref vector-ref list-ref bytevector-u8-ref)
                  (list string-set! vector-set! list-set! bytevector-u8-set!))
        table))

    ;; The procedure that assigns what `getter` reads.
    (define (setter getter)
      (cond ((eq? getter setter) set-setter!)
            ((%table-ref setters getter #f))
            (else (%expected 'setter "a procedure that has a setter" getter))))

    ;; A procedure like `get`, whose setter is `set`.
    (define (getter-with-setter get set)
      (let ((getter (lambda arguments (apply get arguments))))
        (set-setter! getter set)
        getter))))
