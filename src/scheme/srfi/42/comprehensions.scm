;;; Comprehensions.

;; (do-ec qualifier ... command)
;; Evaluates `command` for each binding that the qualifiers generate.
(define-syntax do-ec
  (syntax-rules (nested if not and or begin)
    ((_ command) (begin command (if #f #f)))
    ((_ (nested qualifier ...) . rest) (do-ec qualifier ... . rest))
    ((_ (if test) . rest) (when test (do-ec . rest)))
    ((_ (not test) . rest) (unless test (do-ec . rest)))
    ((_ (and test ...) . rest) (when (and test ...) (do-ec . rest)))
    ((_ (or test ...) . rest) (when (or test ...) (do-ec . rest)))
    ((_ (begin command ...) . rest) (begin command ... (do-ec . rest)))
    ((_ generator . rest) (generate (run-loop (do-ec . rest)) generator))))

;; Calls `combine` on each value of `expression` and the result so far.
(define-syntax fold-ec
  (syntax-rules ()
    ((_ initial qualifier ... expression combine)
     (let ((result initial))
       (do-ec qualifier ... (set! result (combine expression result)))
       result))))

;; As `fold-ec`, from `start` of the first value.  With no value, it is `default`.
(define-syntax fold3-ec
  (syntax-rules ()
    ((_ default qualifier ... expression start combine)
     (let ((found (fold-ec #f qualifier ... expression
                           (lambda (value found)
                             (list (if found (combine value (car found)) (start value)))))))
       (if found (car found) default)))))

;; The list of the values of an expression.
(define-syntax list-ec
  (syntax-rules ()
    ((_ operand ...) (reverse (fold-ec '() operand ... cons)))))

;; The lists that an expression gives, joined.
(define-syntax append-ec
  (syntax-rules ()
    ((_ . operands) (concatenate (list-ec . operands)))))

;; The string of the characters that an expression gives.
(define-syntax string-ec
  (syntax-rules ()
    ((_ . operands) (list->string (list-ec . operands)))))

;; The strings that an expression gives, joined.
(define-syntax string-append-ec
  (syntax-rules ()
    ((_ . operands) (string-concatenate (list-ec . operands)))))

;; The vector of the values of an expression.
(define-syntax vector-ec
  (syntax-rules ()
    ((_ . operands) (list->vector (list-ec . operands)))))

;; As `vector-ec`, which must give `size` elements.
(define-syntax vector-of-length-ec
  (syntax-rules ()
    ((_ size . operands)
     (let ((vector (vector-ec . operands)))
       (if (= (vector-length vector) size)
           vector
           (error "vector-of-length-ec: wrong length:" vector))))))

;; The sum of the values of an expression.
(define-syntax sum-ec
  (syntax-rules ()
    ((_ operand ...) (fold-ec 0 operand ... +))))

;; The product of the values of an expression.
(define-syntax product-ec
  (syntax-rules ()
    ((_ operand ...) (fold-ec 1 operand ... *))))

;; The least value of an expression.
(define-syntax min-ec
  (syntax-rules ()
    ((_ operand ...) (fold3-ec (error "min-ec: there is no value") operand ... min min))))

;; The greatest value of an expression.
(define-syntax max-ec
  (syntax-rules ()
    ((_ operand ...) (fold3-ec (error "max-ec: there is no value") operand ... max max))))

;; The last value of an expression, or `default`.
(define-syntax last-ec
  (syntax-rules ()
    ((_ default operand ...) (fold-ec default operand ... (lambda (value result) value)))))

;; The first value of `expression`, or `default`.  Nothing further is generated.
(define-syntax first-ec
  (syntax-rules ()
    ((_ default qualifier ... expression)
     (call/cc (lambda (return) (do-ec qualifier ... (return expression)) default)))))

;; Whether `test` ever holds.
(define-syntax any?-ec
  (syntax-rules ()
    ((_ qualifier ... test) (first-ec #f qualifier ... (if test) #t))))

;; Whether `test` always holds.
(define-syntax every?-ec
  (syntax-rules ()
    ((_ qualifier ... test) (first-ec #t qualifier ... (not test) #f))))
