;;; Chez Scheme's forms.

;; `syntax->datum` of a template.
(define-syntax datum
  (syntax-rules ()
    ((_ template) (syntax->datum #'template))))

;; Calls `consumer` with the values of `expression`.
(define-syntax with-values
  (syntax-rules ()
    ((_ expression consumer) (call-with-values (lambda () expression) consumer))))

;; (eval-when (situation ...) form ...)
;; The forms, as in `begin`, unless the only situation is `compile`.  There is one phase.
(define-syntax eval-when
  (syntax-rules (compile)
    ((_ (compile) form ...) (begin))
    ((_ (situation ...) form ...) (begin form ...))))

;; The values of `expression`.  Writes the time that it took to the current error port.
(define-syntax time
  (syntax-rules ()
    ((_ expression) (call-timed 'expression (lambda () expression)))))

(define (call-timed form thunk)
  (let* ((start (real-time-clock)) (result (thunk)))
    (format (current-error-port) "~s took ~a ms~%" form (- (real-time-clock) start))
    result))

;; As `define`, and then `trace`.
(define-syntax trace-define
  (syntax-rules ()
    ((_ (name . formals) . body) (define name (trace-lambda name formals . body)))
    ((_ name value) (define name (trace-lambda name arguments (apply value arguments))))))

;; A procedure that prints each of its calls, under `name`, and the result.
(define-syntax trace-lambda
  (syntax-rules ()
    ((_ name formals . body) (traced 'name (lambda formals . body)))))

(define trace-depth (make-parameter 0))

(define (traced name procedure)
  (lambda arguments
    (%show-call (trace-depth) name arguments)
    (let ((result (parameterize ((trace-depth (+ (trace-depth) 1))) (apply procedure arguments))))
      (%show-result (trace-depth) result)
      result)))

;; (record-case expression ((key ...) formals body ...) ... [(else body ...)])
;; Picks a clause by the head of a list, and binds its formals to the rest.
(define-syntax record-case
  (syntax-rules (else)
    ((_ expression) (void))
    ((_ expression (else . body)) (let () . body))
    ((_ expression ((key ...) formals . body) . clauses)
     (let ((value expression))
       (if (memv (car value) '(key ...))
           (apply (lambda formals . body) (cdr value))
           (record-case value . clauses))))
    ((_ expression (key . rest) . clauses) (record-case expression ((key) . rest) . clauses))))

;; (define-record name (field ...))
;; Defines `make-name`, `name?`, and for each field `name-field` and `set-name-field!`.
(define-syntax define-record
  (lambda (form)
    (syntax-case form ()
      ((_ name (spec ...))
       (let ((fields (map (lambda (spec) (syntax-case spec () ((_ ... field) #'field) (_ spec)))
                          #'(spec ...)))
             (named (lambda parts
                      (datum->syntax #'name (apply symbol-append (syntax->datum parts))))))
         (with-syntax (((field ...) fields)
                       ((get ...) (map (lambda (field) (named #'name '- field)) fields))
                       ((set ...) (map (lambda (field) (named 'set- #'name '- field '!)) fields))
                       (make (named 'make- #'name))
                       (is? (named #'name '?)))
           #'(define-record-type name (make field ...) is? (field get set) ...)))))))

;; (module (name ...) definition ...)
;; The definitions, of which only those of the names can be seen outside.
(define-syntax module
  (lambda (form)
    (define (head form) (syntax-case form () ((first . _) (head #'first)) (_ form)))
    (define (defined form)
      (syntax-case form ()
        ((word . forms) (eq? (syntax->datum #'word) 'begin)
         (append-map defined (syntax->list #'forms)))
        ((word target . _) (memq (syntax->datum #'word) '(define define-syntax))
         (list (head #'target)))
        (_ '())))
    (syntax-case form ()
      ((_ (export ...) definition ...)
       (let ((hide (%hider (lset-difference bound-identifier=?
                                            (append-map defined #'(definition ...))
                                            (map head #'(export ...))))))
         (cons #'begin (map hide #'(definition ...)))))
      ((_ name . _)
       (syntax-violation 'module "a module cannot have a name; use library" form #'name)))))
