;;; Definitions, loops, exceptions and fluids.

;; As `define`.  After `define-module`, it also exports the name.
(define-syntax define-public
  (syntax-rules ()
    ((_ . operands) (define . operands))))

;; As `define*`.  After `define-module`, it also exports the name.
(define-syntax define*-public
  (syntax-rules ()
    ((_ . operands) (define* . operands))))

;; As `define`, unless `name` has a value.
(define-syntax define-once
  (syntax-rules ()
    ((_ name value) (define name (if (defined? 'name) name value)))))

;; Whether the symbol `name` is that of a variable of the main program.
(define (defined? name)
  (unless (symbol? name) (%expected 'defined? "a symbol" name))
  (guard (raised ((error-object? raised) (not (eq? (%error-kind raised) 'unbound))))
    (primitive-eval name)
    #t))

;; Evaluates `form` in the main program's environment.
(define (primitive-eval form) (eval form (interaction-environment)))

;; (while test body ...)
;; Repeats the body, in which `(break)` and `(continue)` leave the loop and one turn of it.
(define-syntax while
  (lambda (form)
    (syntax-case form ()
      ((keyword test body ...)
       (with-syntax ((break (datum->syntax #'keyword 'break))
                     (continue (datum->syntax #'keyword 'continue)))
         #'(call/cc
            (lambda (leave)
              (let ((break (lambda results (apply leave (if (null? results) '(#t) results))))
                    (continue (call/cc (lambda (again) (letrec ((go (lambda () (again go)))) go)))))
                (do () ((not test) #f) body ...)))))))))

;; The result of `procedure` on `object`, unless that is `#f`.
(define (and=> object procedure) (and object (procedure object)))

;; The procedure that calls the last of `procedures`, and each earlier one on the values so far.
(define (compose . procedures)
  (reduce-right (lambda (outer inner)
                  (lambda arguments (call-with-values (lambda () (apply inner arguments)) outer)))
                values
                procedures))

;; A procedure that ignores its arguments and returns `object`.
(define (const object) (lambda ignored object))

;; The predicate that holds where `predicate` does not.
(define (negate predicate) (lambda arguments (not (apply predicate arguments))))

;; Its first argument, or `#f`.
(define (noop . objects) (and (pair? objects) (car objects)))

;; What an expression gives that has no useful value.
(define *unspecified* (void))

;; Whether `object` is `*unspecified*`.
(define (unspecified? object) (eq? object *unspecified*))

;; The value of `expression`, or `#f` if it raises anything.
(define-syntax false-if-exception
  (syntax-rules ()
    ((_ expression) (%catch (lambda () expression) (const #f)))))

;; `raise`, or with `#:continuable? #t`, `raise-continuable`.
(define (raise-exception object . options)
  (if (equal? options '(#:continuable? #t)) (raise-continuable object) (raise object)))

;; Throws to `key` as Guile's own errors do.
(define (scm-error key who message arguments data)
  (throw key who message arguments data))

(define-record-type <fluid> (fluid parameter) fluid? (parameter fluid-parameter))

;; A variable that `with-fluids` can bind.  It holds `initial`, or `#f`.
(define (make-fluid . initial) (fluid (make-parameter (list (apply noop initial)))))

;; The value of `fluid`.
(define (fluid-ref fluid) (car ((fluid-parameter fluid))))

;; Assigns the innermost binding of `fluid`.
(define (fluid-set! fluid value) (set-car! ((fluid-parameter fluid)) value))

;; Binds the fluids for as long as control is inside the body.
(define-syntax with-fluids
  (syntax-rules ()
    ((_ ((fluid value) ...) . body)
     (parameterize (((fluid-parameter fluid) (list value)) ...) . body))))
