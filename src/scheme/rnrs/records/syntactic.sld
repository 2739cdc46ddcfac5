;;; R6RS's definitions of record types.  The expander's `define-record-type` hands those of that
;;; shape to the macro here.  A type's name is a variable that holds the type, and the clauses are
;;; known by their names.

(define-library (rnrs records syntactic)
  (export define-record-type record-constructor-descriptor record-type-descriptor
          (rename clause-word fields) (rename clause-word immutable) (rename clause-word mutable)
          (rename clause-word nongenerative) (rename clause-word opaque) (rename clause-word parent)
          (rename clause-word parent-rtd) (rename clause-word protocol) (rename clause-word sealed))
  (import (scheme base) (srfi 1) (rnrs records procedural) (cekko classic) (cekko compat)
          (cekko syntax) (cekko internal))
  (include "facts.scm")
  (begin
    ;; A word of R6RS's `define-record-type`.
    (define-syntax clause-word
      (syntax-rules ()
        ((_ . operands) (syntax-error "this word belongs in define-record-type"))))

    ;; The record type that `name` names.
    (define-syntax record-type-descriptor
      (syntax-rules ()
        ((_ name) name)))

    ;; The constructor descriptor that the definition of `type` has made.
    (define (record-constructor-descriptor type)
      (or (fact 'record-constructor-descriptor type 'constructor)
          (make-record-constructor-descriptor type #f #f)))

    (define (constructor-of type parent protocol)
      (let ((how (make-record-constructor-descriptor type parent protocol)))
        (%set-note! type (alist-cons 'constructor how (alist-delete 'constructor (%note type))))
        (record-constructor how)))

    (define (named model . parts) (datum->syntax model (apply symbol-append (syntax->datum parts))))

    ;; A field as `(mutability name accessor mutator ...)`.
    (define (full-field type spec)
      (syntax-case spec ()
        (name (identifier? #'name) (full-field type #'(immutable name)))
        ((word name)
         (let ((accessor (named type type '- #'name)))
           (if (eq? (syntax->datum #'word) 'mutable)
               (list #'word #'name accessor (named type accessor '-set!))
               (full-field type (list #'word #'name accessor)))))
        ((word name accessor) (eq? (syntax->datum #'word) 'immutable) spec)
        ((word name accessor mutator) (eq? (syntax->datum #'word) 'mutable) spec)
        (_ (syntax-violation 'define-record-type "expected a field" spec))))

    (define-syntax define-r6rs-record-type
      (lambda (form)
        (syntax-case form ()
          ((keyword name . clauses) (identifier? #'name)
           (with-syntax ((make (named #'name 'make- #'name)) (is? (named #'name #'name '?)))
             #'(define-r6rs-record-type (name make is?) . clauses)))
          ((_ (name make is?) (word . operands) ...)
           (let* ((clauses (map cons (syntax->datum #'(word ...))
                                (map syntax->list #'(operands ...))))
                  (clause (lambda (word default) (cond ((assq word clauses) => cdr) (else default))))
                  (fields (map (lambda (spec) (full-field #'name spec)) (clause 'fields '())))
                  (uid (clause 'nongenerative '(#f))))
             (unless (= (length (delete-duplicates (map car clauses))) (length clauses))
               (syntax-violation 'define-record-type "a clause stands twice" form))
             (with-syntax ((((mutability field accessor mutator ...) ...) fields)
                           ((k ...) (iota (length fields)))
                           ((above above-how)
                            (clause 'parent-rtd
                                    (syntax-case (clause 'parent '()) ()
                                      ((type) #'(type (record-constructor-descriptor type)))
                                      (_ '(#f #f)))))
                           (uid (if (null? uid) (datum->syntax #'name (gensym)) (car uid)))
                           ((sealed?) (clause 'sealed '(#f)))
                           ((opaque?) (clause 'opaque '(#f)))
                           ((protocol) (clause 'protocol '(#f))))
               #'(begin
                   (define name
                     (make-record-type-descriptor 'name above 'uid sealed? opaque?
                                                  '#((mutability field) ...)))
                   (define (is? object) (%record? object name))
                   (define-field name k accessor mutator ...) ...
                   (define make (constructor-of name above-how protocol))))))
          (_ (syntax-violation 'define-record-type "expected a name, or (name constructor predicate)"
                               form)))))

    (define-syntax define-field
      (syntax-rules ()
        ((_ type k accessor mutator ...)
         (begin (define accessor (reader type (field-index #f type k) 'accessor))
                (define mutator (writer type (field-index #f type k) 'mutator)) ...))))

    (define (reader type index who) (lambda (record) (%record-ref record type index who)))
    (define (writer type index who)
      (lambda (record value) (%record-set! record value type index who)))))
