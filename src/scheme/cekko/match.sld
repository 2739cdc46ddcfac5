;;; Pattern matching, in the notation of Wright and Duba that Guile and Chibi use.

(define-library (cekko match)
  (export match match-lambda match-lambda* match-let match-let* match-letrec)
  (import (scheme base) (srfi 1) (cekko internal))
  (include "match/patterns.scm")
  (begin
    ;; (match expression (pattern [(=> next)] body ...) ...)
    ;; Evaluates the body of the first clause whose pattern fits the value, with the pattern's
    ;; variables bound.  The body may call `next` to go on to the following clause.
    (define-syntax match
      (syntax-rules ()
        ((_ expression clause ...) (let ((value expression)) (match-clauses value clause ...)))))

    (define-syntax match-clauses
      (syntax-rules (=>)
        ((_ value) (error "match: no pattern fits" value))
        ((_ value (pattern (=> next) first . rest) . clauses)
         (let ((fail (lambda () (match-clauses value . clauses))))
           (try value pattern () (finish (let ((next fail)) first . rest)) (fail))))
        ((_ value (pattern first . rest) . clauses)
         (match-clauses value (pattern (=> next) first . rest) . clauses))
        ((_ value clause . clauses)
         (syntax-error "match: expected a clause (pattern body ...), got" clause))))

    ;; A procedure that matches its one argument against the clauses.
    (define-syntax match-lambda
      (syntax-rules ()
        ((_ clause ...) (lambda (value) (match value clause ...)))))

    ;; A procedure that matches the list of its arguments against the clauses.
    (define-syntax match-lambda*
      (syntax-rules ()
        ((_ clause ...) (lambda arguments (match arguments clause ...)))))

    ;; As `let`, with patterns in the place of names.
    (define-syntax match-let
      (syntax-rules ()
        ((_ ((pattern expression) ...) body ...)
         (match (list expression ...) ((pattern ...) body ...)))
        ((_ name ((pattern expression) ...) body ...)
         ((letrec ((name (match-lambda* ((pattern ...) body ...)))) name) expression ...))))

    ;; As `letrec`, with patterns in the place of names.
    (define-syntax match-letrec
      (syntax-rules ()
        ((_ ((pattern expression) ...) . body)
         (names-in (pattern ...) () () (bind-recursively (pattern ...) (expression ...) body)))))

    (define-syntax bind-recursively
      (syntax-rules ()
        ((_ patterns (expression ...) body ((name temporary) ...))
         (let ()
           (define-values (name ...) (match (list expression ...) (patterns (values name ...))))
           (let () . body)))))

    ;; As `let*`, with patterns in the place of names.
    (define-syntax match-let*
      (syntax-rules ()
        ((_ () body ...) (let () body ...))
        ((_ ((pattern expression) . bindings) body ...)
         (match expression (pattern (match-let* bindings body ...))))))))
