;;; The kinds of macro whose procedures work on plain lists and symbols.
;;;
;;; Such a procedure gets a copy of the form.  A table leads back from each part of the copy to what it
;;; was copied from, so that the result has its places and its aliases again.

(define (map-parts procedure form)
  (cond ((pair? form)
         (let ((first (procedure (car form)))) (cons first (procedure (cdr form)))))
        ((vector? form) (vector-map procedure form))
        (else form)))

;; A copy of `form` with no places, and with what `symbol-for` makes of each identifier.
(define (plain form origins symbol-for)
  (let copy ((form form))
    (let ((bare (%unwrap form)))
      (if (identifier? bare)
          (symbol-for bare)
          (let ((new (map-parts copy bare)))
            (when (and (pair? new) (not (eq? bare form)))
              (%table-set! origins new form))
            new)))))

;; The way back, with what `identifier-for` makes of each symbol that is not from the form.
(define (restored form origins identifier-for)
  (let restore ((form form))
    (cond ((symbol? form) (or (%table-ref origins form #f) (identifier-for form)))
          ((closure? form) (open-closure form origins identifier-for))
          (else (%place-like (map-parts restore form)
                             (and (pair? form) (%table-ref origins form #f)))))))

;; Calls `procedure` on a copy of `form`.  An alias is a symbol there, unless another has its name.
(define (transform-plain form procedure)
  (let ((origins (%make-table eq? #f)))
    (define (note! identifier)
      (let ((symbol (syntax->datum identifier)))
        (unless (or (symbol? identifier) (%table-ref origins symbol #f))
          (%table-set! origins symbol identifier))
        identifier))
    (define (prefer! identifier)
      (when (symbol? identifier) (%table-set! origins identifier identifier))
      identifier)
    (define (symbol-for identifier)
      (let ((symbol (syntax->datum identifier)))
        (if (eq? identifier (%table-ref origins symbol #f)) symbol identifier)))
    (define (restore form) (restored form origins values))
    (plain form (%make-table eq? #f) (lambda (identifier) (note! (prefer! identifier))))
    (restore (procedure (plain (as-call form) origins symbol-for) restore))))

(define (as-call form)
  (if (pair? (%unwrap form))
      form
      (%syntax-fault "" "a keyword cannot be used as a value:" form form)))

(define (rename-all form)
  (if (identifier? form) (%rename form (%expansion)) (map-parts rename-all form)))

(define (comparing restore)
  (lambda (a b)
    (if (and (identifier? a) (identifier? b))
        (free-identifier=? (restore a) (restore b))
        (eq? a b))))

;; A transformer with explicit renaming.  `(procedure form rename compare)` gives the new form, in which
;; a name from `rename` means what it does where the macro is defined.
(define (er-macro-transformer procedure)
  (lambda (form)
    (transform-plain form (lambda (copy restore) (procedure copy rename-all (comparing restore))))))

;; A transformer with implicit renaming.  `(procedure form inject compare)` gives the new form, in which
;; every symbol that is not from `form` or from `inject` is renamed.
(define (ir-macro-transformer procedure)
  (lambda (form)
    (let ((origins (%make-table eq? #f)) (stand-ins (%make-table eq? #f)))
      (define (stand-in identifier)
        (or (%table-ref stand-ins identifier #f)
            (let ((new (datum->syntax (%temporary (%expansion)) (syntax->datum identifier))))
              (%table-set! stand-ins identifier new)
              (%table-set! origins new identifier)
              new)))
      (define (restore form)
        (cond ((identifier? form) (or (%table-ref origins form #f) (rename-all form)))
              (else (%place-like (map-parts restore form)
                                 (and (pair? form) (%table-ref origins form #f))))))
      (define (inject datum) (plain (datum->syntax form datum) origins stand-in))
      (restore (procedure (plain (as-call form) origins stand-in) inject (comparing restore))))))

;;; Syntactic closures.  An environment is a procedure from a symbol to the identifier that it means.

(define-record-type <syntactic-closure>
  (closure environment free form)
  closure?
  (environment closure-environment)
  (free closure-free)
  (form closure-form))

(define (open-closure closure origins outer)
  (restored (closure-form closure)
            origins
            (lambda (symbol)
              ((if (memq symbol (closure-free closure)) outer (closure-environment closure))
               symbol))))

;; `form`, whose names mean what they do in `environment`, except those in the list `free`.
(define (make-syntactic-closure environment free form)
  (if (or (symbol? form) (pair? form) (vector? form))
      (closure environment free form)
      form))

;; `form`, whose names mean what they do in `environment`.
(define (close-syntax form environment) (make-syntactic-closure environment '() form))

;; Whether `a` means in the environment `of-a` what `b` means in `of-b`.
(define (identifier=? of-a a of-b b)
  (let ((origins (%make-table eq? #f)))
    (free-identifier=? (restored a origins of-a) (restored b origins of-b))))

(define (transform-closures form procedure passed default)
  (let ((origins (%make-table eq? #f)))
    (restored (procedure (plain (as-call form) origins values) passed) origins default)))

;; A transformer whose result means what it does where the macro is defined.
;; `(procedure form environment)` gets the environment of the use, in which to close its parts.
(define (sc-macro-transformer procedure)
  (lambda (form) (transform-closures form procedure values rename-all)))

;; A transformer whose result means what it does where the macro is used.
;; `(procedure form environment)` gets the environment of the definition.
(define (rsc-macro-transformer procedure)
  (lambda (form) (transform-closures form procedure rename-all values)))

;; `form` as plain data.
(define (strip-syntax form)
  (syntax->datum (restored form (%make-table eq? #f) values)))

;; Another name for `strip-syntax`.
(define strip-syntactic-closures strip-syntax)

;;; Macros with no hygiene

(define (operands-transformer procedure)
  (lambda (form)
    (transform-plain form
                     (lambda (copy restore)
                       (unless (and (list? copy) (%accepts? procedure (length (cdr copy))))
                         (%no-clause-matches form))
                       (apply procedure (cdr copy))))))

;; Defines a macro whose procedure gets the operands as plain data, and gives the new form.  The names in
;; that mean what they do where the macro is used.
(define-syntax define-macro
  (syntax-rules ()
    ((_ (name . parameters) body ...) (define-macro name (lambda parameters body ...)))
    ((_ name procedure) (define-syntax name (operands-transformer procedure)))))

;; As `define-macro`, with the parameters apart from the name.
(define-syntax defmacro
  (syntax-rules ()
    ((_ name parameters body ...) (define-macro name (lambda parameters body ...)))))
