;;; SRFI 197: pipelines.  A placeholder and an ellipsis of one's own may come before the steps.

(define-library (srfi 197)
  (export chain chain-and chain-lambda chain-when nest nest-reverse)
  (import (scheme base) (srfi 1) (cekko syntax))
  (begin
    ;; Calls `make` with the steps, a predicate for the placeholder and one for the ellipsis.
    (define (with-steps operands make)
      (let-values (((words steps) (span identifier? (syntax->list operands))))
        (define (word? index default)
          (lambda (form)
            (and (identifier? form)
                 (eq? (syntax->datum form)
                      (if (< index (length words)) (syntax->datum (list-ref words index)) default)))))
        (make steps (word? 0 '_) (word? 1 '...))))

    ;; The procedure that takes what the placeholders of `step` stand for.
    (define (step->procedure step hole? dots?)
      (let* ((parts (syntax->list step))
             (spreads? (and (pair? (cdr parts)) (dots? (last parts))))
             (parts (if spreads? (drop-right parts 1) parts))
             (filled (map (lambda (part) (if (hole? part) (car (generate-temporaries '(hole))) part))
                          parts))
             (holes (filter-map (lambda (part new) (and (hole? part) new)) parts filled)))
        (cond (spreads? (list #'lambda (apply cons* holes) (cons #'apply filled)))
              (else (list #'lambda (if (null? holes) #'ignored holes) filled)))))

    (define (pipe initial steps hole? dots?)
      (fold (lambda (step value)
              (list #'call-with-values (list #'lambda '() value) (step->procedure step hole? dots?)))
            initial
            steps))

    ;; (chain initial step ...)
    ;; Evaluates each step with the values so far in the places of `_`.
    (define-syntax chain
      (lambda (form)
        (syntax-case form ()
          ((_ initial . rest) (with-steps #'rest (lambda parts (apply pipe #'initial parts)))))))

    ;; (chain-lambda step ...)
    ;; The procedure that passes its arguments through the steps.
    (define-syntax chain-lambda
      (lambda (form)
        (syntax-case form ()
          ((_ . rest) #'(lambda arguments (chain (apply values arguments) . rest))))))

    (define (pipe-one initial operands make)
      (with-steps operands
                  (lambda (steps hole? dots?)
                    (fold (lambda (step value)
                            (list #'let (list (list #'so-far value))
                                  (make step #'so-far
                                        (lambda (step)
                                          (list (step->procedure step hole? dots?) #'so-far)))))
                          initial
                          steps))))

    ;; (chain-and initial step ...)
    ;; As `chain`, but stops at the first `#f`.
    (define-syntax chain-and
      (lambda (form)
        (syntax-case form ()
          ((_ initial . rest)
           (pipe-one #'initial #'rest (lambda (step value call) (list #'and value (call step))))))))

    ;; (chain-when initial (test step) ...)
    ;; As `chain`, but skips each step whose test is false.
    (define-syntax chain-when
      (lambda (form)
        (syntax-case form ()
          ((_ initial . rest)
           (pipe-one #'initial #'rest
                     (lambda (clause value call)
                       (syntax-case clause ()
                         ((test step) (list #'if #'test (call #'step) value))
                         ((step) (call #'step)))))))))

    ;; (nest-reverse innermost step ...)
    ;; Puts each form in the place of `_` in the next.
    (define-syntax nest-reverse
      (lambda (form)
        (syntax-case form ()
          ((_ innermost . rest)
           (with-steps #'rest
                       (lambda (steps hole? dots?)
                         (fold (lambda (step inner)
                                 (unless (= 1 (count hole? (syntax->list step)))
                                   (syntax-violation 'nest "expected one placeholder" step))
                                 (map (lambda (part) (if (hole? part) inner part))
                                      (syntax->list step)))
                               #'innermost
                               steps)))))))

    ;; (nest step ... innermost)
    ;; Puts each form in the place of `_` in the one before.
    (define-syntax nest
      (lambda (form)
        (syntax-case form ()
          ((_ operand ... innermost)
           (let-values (((words steps) (span identifier? #'(operand ...))))
             (cons* #'nest-reverse #'innermost (append words (reverse steps))))))))))
