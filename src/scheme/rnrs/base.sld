;;; R6RS's base library.

(define-library (rnrs base)
  (export * + - ... / < <= = => > >= _ abs acos and angle append apply asin assert assertion-violation
          atan begin boolean=? boolean? caaaar caaadr caaar caadar caaddr caadr caar cadaar cadadr
          cadar
          caddar cadddr caddr cadr call-with-current-continuation call-with-values call/cc car case
          cdaaar cdaadr cdaar cdadar cdaddr cdadr cdar cddaar cddadr cddar cdddar cddddr cdddr cddr
          cdr
          ceiling char->integer char<=? char<? char=? char>=? char>? char? complex? cond cons cos
          define
          define-syntax denominator div div-and-mod div0 div0-and-mod0 dynamic-wind else eq? equal?
          eqv?
          (rename error-in error) even? exact exact-integer-sqrt exact? exp expt finite? floor
          for-each gcd
          identifier-syntax if imag-part inexact inexact? infinite? integer->char integer-valued?
          integer?
          lambda lcm length let let* let*-values (rename splicing-let-syntax let-syntax) let-values
          letrec
          letrec* (rename splicing-letrec-syntax letrec-syntax) list
          list->string list->vector list-ref list-tail list? log magnitude make-polar make-rectangular
          make-string make-vector map max min mod mod0 nan? negative? not null?
          (rename number->text number->string) number? numerator odd? or pair? positive? procedure?
          quasiquote quote rational-valued? rational? rationalize real-part real-valued? real? reverse
          round set! sin sqrt string string->list string->number string->symbol string-append
          string-copy string-for-each string-length string-ref string<=? string<? string=? string>=?
          string>? string? substring symbol->string symbol=? symbol? syntax-rules tan truncate unquote
          unquote-splicing values vector vector->list vector-fill! vector-for-each vector-length
          vector-map vector-ref vector-set! vector? zero?)
  (import (scheme base) (scheme complex) (scheme cxr) (scheme inexact) (cekko syntax)
          (rnrs conditions) (cekko internal))
  (begin
    (define (complain kind who message irritants)
      (raise (apply condition
                    kind
                    (append (if who (list (make-who-condition who)) '())
                            (list (make-message-condition message)
                                  (make-irritants-condition irritants))))))

    ;; Raises an error that `who`, which may be `#f`, has met.
    (define (error-in who message . irritants) (complain (make-error) who message irritants))

    ;; Raises a condition that says that `who` was called wrongly.
    (define (assertion-violation who message . irritants)
      (complain (make-assertion-violation) who message irritants))

    ;; The value of `test`, unless that is `#f`: then an assertion violation.
    (define-syntax assert
      (syntax-rules ()
        ((_ test) (or test (assertion-violation #f "assertion failed:" 'test)))))

    (define (splicing form recursive?)
      (syntax-case form ()
        ((_ ((name transformer) ...) body ...)
         (let ((hide (%hider #'(name ...))))
           (with-syntax (((name ...) (map hide #'(name ...)))
                         ((transformer ...) (map (if recursive? hide values) #'(transformer ...)))
                         ((body ...) (map hide #'(body ...))))
             #'(%splice (define-syntax name transformer) ... body ...))))))

    ;; (splicing-let-syntax ((name transformer) ...) form ...)
    ;; Binds macros for the forms, whose definitions can be seen outside, as those in `begin` can.
    (define-syntax splicing-let-syntax (lambda (form) (splicing form #f)))

    ;; (splicing-letrec-syntax ((name transformer) ...) form ...)
    ;; As `let-syntax`, and the macros can use each other.
    (define-syntax splicing-letrec-syntax (lambda (form) (splicing form #t)))

    ;; R7RS's `number->string`.  A precision is ignored: the shortest digits that read back are written.
    (define (number->text z . options)
      (number->string z (if (pair? options) (car options) 10)))

    ;; The integer n for which x - ny is at least 0, and less than the magnitude of `y`.
    (define (div x y)
      (cond ((or (zero? y) (not (finite? x))) (assertion-violation 'div "cannot divide" x y))
            ((and (exact-integer? x) (exact-integer? y))
             (if (> y 0) (floor-quotient x y) (- (floor-quotient x (- y)))))
            ((> y 0) (floor (/ x y)))
            (else (ceiling (/ x y)))))

    ;; What `div` leaves.
    (define (mod x y) (- x (* y (div x y))))

    ;; Both `div` and `mod`.
    (define (div-and-mod x y) (values (div x y) (mod x y)))

    ;; The integer n for which x - ny is nearest to 0, and below it in a tie.
    (define (div0 x y)
      (cond ((< (* 2 (mod x y)) (abs y)) (div x y))
            ((> y 0) (+ (div x y) 1))
            (else (- (div x y) 1))))

    ;; What `div0` leaves.
    (define (mod0 x y) (- x (* y (div0 x y))))

    ;; Both `div0` and `mod0`.
    (define (div0-and-mod0 x y) (values (div0 x y) (mod0 x y)))

    ;; Whether `object` is a number whose imaginary part is zero, exactly or not.
    (define (real-valued? object) (and (number? object) (zero? (imag-part object))))

    ;; Whether `object` is `real-valued?`, with a rational real part.
    (define (rational-valued? object) (and (real-valued? object) (rational? (real-part object))))

    ;; Whether `object` is `real-valued?`, with a whole real part.
    (define (integer-valued? object) (and (real-valued? object) (integer? (real-part object))))))
