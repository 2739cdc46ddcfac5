;;; What R6RS has beside `syntax-case` and `syntax`, which the expander knows itself.

;; Whether a binding of one of the identifiers would capture the other.
(define (bound-identifier=? a b) (%bound-identifier=? a b (%expansion)))

;; Whether two identifiers mean the same where the macro is used.
(define (free-identifier=? a b) (%free-identifier=? a b (%expansion)))

;; The elements of a form that is a list, or `#f` if it is none.
(define (syntax->list form)
  (syntax-case form ()
    ((element ...) #'(element ...))
    (_ #f)))

;; A new identifier for each element of the list `forms`.
(define (generate-temporaries forms)
  (map (lambda (form) (%temporary (%expansion)))
       (or (syntax->list forms) (%expected 'generate-temporaries "a list" forms))))

;; A transformer that also gets each `set!` of its keyword.
(define (make-variable-transformer procedure)
  (unless (procedure? procedure) (%expected 'make-variable-transformer "a procedure" procedure))
  (%variable-transformer procedure))

;; Raises a syntax error at `subform`, or else at `form`.  If `who` is `#f`, the form's keyword
;; stands in for it.
(define syntax-violation
  (case-lambda
    ((who message form) (syntax-violation who message form #f))
    ((who message form subform)
     (unless (string? message) (%expected 'syntax-violation "a string" message))
     (%syntax-fault (if (string? who) who (%name-of-form (or who form)))
                    message
                    form
                    (or subform form)))))

;; Matches each pattern against the value of its expression, for the templates in the body.
(define-syntax with-syntax
  (syntax-rules ()
    ((_ ((pattern expression) ...) body ...)
     (syntax-case (list expression ...) ()
       ((pattern ...) (let () body ...))))))

;; A transformer whose keyword stands for `template`.  The second form gives `set!` a meaning too.
(define-syntax identifier-syntax
  (syntax-rules (set!)
    ((_ template)
     (lambda (form)
       (syntax-case form ()
         ((_ . operands) #'(template . operands))
         (_ #'template))))
    ((_ (name template) ((set! target value) assignment))
     (make-variable-transformer
      (lambda (form)
        (syntax-case form (set!)
          ((set! target value) #'assignment)
          ((name . operands) #'(template . operands))
          (name #'template)))))))

;; In a `quasisyntax`, inserts the value of an expression.  It is also written `#,`.
(define-syntax unsyntax
  (syntax-rules ()
    ((_ expression) (syntax-error "#, has a meaning only inside #`:" expression))))

;; In a `quasisyntax`, inserts the elements of a list.  It is also written `#,@`.
(define-syntax unsyntax-splicing
  (syntax-rules ()
    ((_ expression) (syntax-error "#,@ has a meaning only inside #`:" expression))))

;; As `syntax`, but the parts that `unsyntax` and `unsyntax-splicing` mark are evaluated.
(define-syntax quasisyntax
  (lambda (form)
    ;; Each evaluated part gives way to a pattern variable, which one of these binds.
    (define bindings '())
    (define (insert expression splices?)
      (let* ((variable (%temporary (%expansion)))
             (pattern (if splices? (list variable #'(... ...)) variable)))
        (set! bindings (cons (list pattern expression) bindings))
        (if splices? pattern (list variable))))
    (define (insert-all expressions splices? rest)
      (append (apply append (map (lambda (each) (insert each splices?)) expressions))
              (walk rest 0)))
    (define (walk template level)
      (syntax-case template (quasisyntax unsyntax unsyntax-splicing)
        ((unsyntax expression) (= level 0) (car (insert #'expression #f)))
        (((unsyntax expression ...) . rest) (= level 0) (insert-all #'(expression ...) #f #'rest))
        (((unsyntax-splicing expression ...) . rest)
         (= level 0)
         (insert-all #'(expression ...) #t #'rest))
        ((quasisyntax . rest) (inside template (+ level 1)))
        ((unsyntax . rest) (> level 0) (inside template (- level 1)))
        ((unsyntax-splicing . rest) (> level 0) (inside template (- level 1)))
        ((first . rest) (let ((first (walk #'first level))) (cons first (walk #'rest level))))
        (#(element ...) (list->vector (walk #'(element ...) level)))
        (_ template)))
    (define (inside template level)
      (let ((pair (%unwrap template)))
        (cons (car pair) (walk (cdr pair) level))))
    (syntax-case form ()
      ((_ template)
       (let ((filled (walk #'template 0)))
         (list #'with-syntax (reverse bindings) (list #'syntax filled)))))))
