;;; Checks of arguments, which several of these libraries include.  `who` is the
;;; name that an error is reported under.

(define (check-procedure who object)
  (if (procedure? object) object (%expected who "a procedure" object)))

(define (check-char who object)
  (if (char? object) object (%expected who "a character" object)))

(define (check-count who object)
  (if (and (exact-integer? object) (>= object 0))
      object
      (%expected who "a non-negative exact integer" object)))

(define (check-index who index low high)
  (if (and (exact-integer? index) (<= low index high))
      index
      (%expected who
                 (string-append "an index from " (number->string low)
                                " to " (number->string high))
                 index)))

(define (string-size who object)
  (if (string? object) (string-length object) (%expected who "a string" object)))

(define (vector-size who object)
  (if (vector? object) (vector-length object) (%expected who "a vector" object)))

;; The optional arguments after the first `count`.
(define (skip optionals count)
  (if (or (null? optionals) (= count 0))
      optionals
      (skip (cdr optionals) (- count 1))))

(define (check-no-more who optionals allowed)
  (let ((extra (skip optionals allowed)))
    (when (pair? extra)
      (%expected who "no further argument" (car extra)))))

;; The first of `optionals`, or else `default`, which is only then evaluated.
(define-syntax first-or
  (syntax-rules ()
    ((_ optionals default)
     (let ((given optionals))
       (if (pair? given) (car given) default)))))

;; Like `first-or`, for a procedure's last argument.
(define-syntax last-or
  (syntax-rules ()
    ((_ who optionals default)
     (let ((given optionals))
       (cond ((null? given) default)
             (else (check-no-more who given 1) (car given)))))))

;; Binds `start` and `end` to the part of a sequence of `size` elements that the
;; optional arguments in `range` select.
(define-syntax let-range
  (syntax-rules ()
    ((_ (start end) (who size range) body ...)
     (let* ((limit size)
            (given range)
            (start (if (null? given) 0 (check-index who (car given) 0 limit)))
            (end (if (or (null? given) (null? (cdr given)))
                     limit
                     (check-index who (last-or who (cdr given) limit) start limit))))
       body ...))))
