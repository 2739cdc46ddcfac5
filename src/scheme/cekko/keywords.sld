;;; Keywords, and the optional arguments of Guile and MIT Scheme.

(define-library (cekko keywords)
  (export default-object? define* lambda* let-optional let-optional*)
  (import (scheme base) (cekko internal))
  (begin
    ;; (lambda* (name ... [#:optional formal ...] [#:key formal ... [#:allow-other-keys]] [#:rest name]) body ...)
    ;; A procedure with optional and keyword arguments.  A formal is `name` or `(name default)`.
    (define-syntax lambda*
      (syntax-rules ()
        ((_ formals first . rest) (bind-required () formals (let () first . rest)))))

    ;; As `define`, with the formals of `lambda*`.
    (define-syntax define*
      (syntax-rules ()
        ((_ (name . formals) . body) (define* name (lambda* formals . body)))
        ((_ name value) (define name value))))

    ;; Whether `object` is what a parameter after `#!optional` holds when it was not given.
    (define (default-object? object) (eq? object #!default))

    ;; Binds the formals in turn to the elements of the list `given`, or else to their defaults.
    (define-syntax let-optional*
      (syntax-rules ()
        ((_ given formals . body) (apply (lambda* (#:optional . formals) . body) given))))

    ;; Another name for `let-optional*`.
    (define-syntax let-optional
      (syntax-rules ()
        ((_ . operands) (let-optional* . operands))))

    (define-syntax bind-required
      (syntax-rules ()
        ((_ (name ...) (#:optional . more) body)
         (lambda (name ... . given) (bind-optional given #f more body)))
        ((_ (name ...) (#!optional . more) body)
         (lambda (name ... . given) (bind-optional given #!default more body)))
        ((_ (name ...) (#:key . more) body)
         (lambda (name ... . given) (bind-keys given () more body)))
        ((_ names (#!key . more) body) (bind-required names (#:key . more) body))
        ((_ (name ...) (#:rest rest) body) (lambda (name ... . rest) body))
        ((_ (name ...) (#!rest rest) body) (lambda (name ... . rest) body))
        ((_ (name ...) (next . more) body) (bind-required (name ... next) more body))
        ((_ (name ...) rest body) (lambda (name ... . rest) body))))

    (define-syntax takes-keys?
      (syntax-rules ()
        ((_ (#:key . more)) #t)
        ((_ (#!key . more)) #t)
        ((_ (other . more)) (takes-keys? more))
        ((_ rest) #f)))

    (define-syntax bind-optional
      (syntax-rules ()
        ((_ given absent () body) (if (null? given) body (error "too many arguments:" given)))
        ((_ given absent (#:key . more) body) (bind-keys given () more body))
        ((_ given absent (#!key . more) body) (bind-keys given () more body))
        ((_ given absent (#:rest rest) body) (let ((rest given)) body))
        ((_ given absent (#!rest rest) body) (let ((rest given)) body))
        ((_ given absent ((name default) . more) body)
         (let* ((here? (and (pair? given) (not (and (takes-keys? more) (keyword? (car given))))))
                (name (if here? (car given) default))
                (left (if here? (cdr given) given)))
           (bind-optional left absent more body)))
        ((_ given absent (name . more) body) (bind-optional given absent ((name absent) . more) body))
        ((_ given absent rest body) (let ((rest given)) body))))

    (define-syntax bind-keys
      (syntax-rules ()
        ((_ given names () body) (begin (check-keys given 'names) body))
        ((_ given names (#:allow-other-keys) body) body)
        ((_ given names (#:allow-other-keys . more) body) (bind-keys given names more body))
        ((_ given names (#:rest rest) body) (let ((rest given)) body))
        ((_ given names (#!rest rest) body) (let ((rest given)) body))
        ((_ given names ((name default) . more) body)
         (let* ((found (find-key given 'name))
                (name (if found (car found) default)))
           (bind-keys given (name . names) more body)))
        ((_ given names (name . more) body) (bind-keys given names ((name #f) . more) body))
        ((_ given names rest body) (let ((rest given)) body))))

    ;; What follows the last use of the keyword of that name, or `#f`.
    (define (find-key given name)
      (let find ((given given) (found #f))
        (cond ((or (null? given) (null? (cdr given))) found)
              ((not (keyword? (car given))) (find (cdr given) found))
              (else (find (cddr given)
                          (if (eq? (keyword->symbol (car given)) name) (cdr given) found))))))

    (define (check-keys given names)
      (cond ((null? given))
            ((not (keyword? (car given))) (error "expected a keyword, got" (car given)))
            ((not (memq (keyword->symbol (car given)) names)) (error "unknown keyword:" (car given)))
            ((null? (cdr given)) (error "no value follows the keyword" (car given)))
            (else (check-keys (cddr given) names))))))
