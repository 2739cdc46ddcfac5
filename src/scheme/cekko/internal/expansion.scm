;;; Running the procedures of macros.  src/expand/suspension.rs says how they fit into an expansion.

;; The use of a macro that is being expanded, or #f.
(define %expansion (%make-parameter #f #f))

(define (%resume-all whole suspensions)
  (if (null? suspensions)
      whole
      (let* ((first (car suspensions))
             (more (%resume-expansion first ((%work-of first)))))
        (%resume-all whole (append more (cdr suspensions))))))

(define (%finish-expansion whole suspensions)
  ((%work-of (%resume-all whole suspensions))))

(define-record-type <variable-transformer>
  (%variable-transformer procedure)
  %variable-transformer?
  (procedure %transformer-procedure))

(define (%checked-transformer object)
  (let ((transformer (%need object)))
    (if (or (procedure? transformer) (%variable-transformer? transformer))
        transformer
        (%expected 'define-syntax "a syntax-rules form or a procedure" transformer))))

(define (%transform transformer form assigns? use)
  (when (and assigns? (procedure? transformer))
    (%syntax-fault "set!" "cannot assign the keyword" form (cadr (%unwrap form))))
  (let ((procedure (if (procedure? transformer) transformer (%transformer-procedure transformer))))
    (%parameterize (list (cons %expansion use))
                   (lambda () (%need (procedure form))))))

;;; What `syntax-case`, `syntax` and an inner `syntax-rules` expand into.

(define (%syntax-match rule form) (%match-rule rule form (%expansion)))

(define (%matched matches index) (and matches (list-ref matches index)))

(define (%no-clause-matches form)
  (%syntax-fault (%name-of-form form) "bad syntax:" form form))

(define (%syntax-fill rule matches) (%apply-rules rule matches (%expansion)))

(define (%rules-procedure rules)
  (lambda (form)
    (if (pair? (%unwrap form))
        (%syntax-fill rules (cdr (%unwrap form)))
        (%no-clause-matches form))))

;; The name that `form` is or starts with, or else nothing.
(define (%name-of-form form)
  (let* ((bare (%unwrap form)) (head (if (pair? bare) (car bare) bare)))
    (if (identifier? head) (symbol->string (syntax->datum head)) "")))

;; A procedure that gives each of the `names` in a form a new identity, so that a definition of
;; one cannot be seen from outside the forms that it has been applied to.
(define (%hider names)
  (let ((hidden (map (lambda (name) (cons name (datum->syntax #'here (syntax->datum name)))) names)))
    (define (hide form)
      (syntax-case form ()
        ((first . rest) (%place-like (cons (hide #'first) (hide #'rest)) form))
        (_ (cond ((and (identifier? form) (assoc form hidden bound-identifier=?)) => cdr)
                 (else form)))))
    hide))
