;;; R6RS's conditions.
;;;
;;; A simple condition is a record.  A compound one is an error object whose note lists its parts,
;;; so R7RS handlers and the report of an uncaught one understand it.  The parts of any other error
;;; object follow from its kind.

(define-library (rnrs conditions)
  (export &assertion &condition &error &implementation-restriction &irritants &lexical &message
          &non-continuable &serious &syntax &undefined &violation &warning &who assertion-violation?
          condition condition-accessor condition-irritants condition-message condition-predicate
          condition-who condition? define-condition-type error? implementation-restriction-violation?
          irritants-condition? lexical-violation? make-assertion-violation make-error
          make-implementation-restriction-violation make-irritants-condition make-lexical-violation
          make-message-condition make-non-continuable-violation make-serious-condition
          make-syntax-violation make-undefined-violation make-violation make-warning
          make-who-condition
          message-condition? non-continuable-violation? serious-condition? simple-conditions
          syntax-violation-form syntax-violation-subform syntax-violation? undefined-violation?
          violation? warning? who-condition?)
  (import (scheme base) (srfi 1) (srfi 13) (srfi 48) (rnrs records procedural)
          (rnrs records syntactic) (cekko internal))
  (begin
    ;; The type that every simple condition extends.
    (define &condition (make-record-type-descriptor '&condition #f #f #f #f '#()))

    ;; Whether `object` is a condition, as every error object is.
    (define (condition? object) (or (error-object? object) (%record? object &condition)))

    ;; The list of the parts of `condition`.
    (define (simple-conditions condition)
      (cond ((%record? condition &condition) (list condition))
            ((error-object? condition) (list-copy (or (%note condition) (parts-of-error condition))))
            (else (%expected 'simple-conditions "a condition" condition))))

    (define everything (%environment '((rnrs conditions) (rnrs io conditions))))

    ;; The constructor is found only when it is needed, since its type is defined with the help of this.
    (define (part constructor . fields) (apply ((%compile constructor everything)) fields))

    (define (parts-of-error error)
      (let* ((message (error-object-message error))
             (irritants (error-object-irritants error))
             (first (and (pair? irritants) (car irritants))))
        (define (says? text) (and (string? message) (string-contains-ci message text)))
        (append
         (case (%error-kind error)
           ((type range arity) (list (part 'make-assertion-violation)))
           ((unbound)
            (list (part (if (says? "before its definition")
                            'make-assertion-violation
                            'make-undefined-violation))))
           ((read) (list (part 'make-lexical-violation) (part 'make-i/o-read-error)))
           ((syntax) (list (part 'make-syntax-violation first #f)))
           ((file) (list (part (if (says? "no such file")
                                   'make-i/o-file-does-not-exist-error
                                   'make-i/o-filename-error)
                               first)))
           ((heap-limit stack-limit) (list (part 'make-implementation-restriction-violation)))
           (else (list (part (if (says? "handler returned from raise")
                                 'make-non-continuable-violation 'make-error)))))
         ;; `(error 'who "message" irritant ...)`, in a file that has R7RS's `error`.
         (if (and (not (string? message)) (string? first))
             (list (part 'make-who-condition message)
                   (part 'make-message-condition first)
                   (part 'make-irritants-condition (cdr irritants)))
             (list (part 'make-message-condition message)
                   (part 'make-irritants-condition irritants))))))

    ;; The condition that has all the parts of the `conditions`.
    (define (condition . conditions)
      (let* ((parts (append-map simple-conditions conditions))
             (field (lambda (is? get) (cond ((find is? parts) => get) (else #f))))
             (who (field who-condition? condition-who))
             (message (field message-condition? condition-message))
             (whole (%make-error (format #f "~a~a" (if who (format #f "~a: " who) "")
                                         (or message "a condition:"))
                                 (if message (or (field irritants-condition? condition-irritants)
                                                 '()) parts))))
        (%set-note! whole parts)
        whole))

    (define (part-of object type)
      (and (condition? object)
           (find (lambda (part) (%record? part type)) (simple-conditions object))))

    ;; The predicate for conditions that have a part of `type`.
    (define (condition-predicate type)
      (lambda (object) (and (part-of object type) #t)))

    ;; The procedure that calls `get` on a condition's first part of `type`.
    (define (condition-accessor type get)
      (lambda (condition)
        (get (or (part-of condition type)
                 (%expected 'condition-accessor
                            (format #f "a condition with ~a" (car (%type-parts type))) condition)))))

    ;; Defines a type of condition, its constructor, its predicate and its accessors.
    (define-syntax define-condition-type
      (syntax-rules ()
        ((_ name parent make is? (field accessor) ...)
         (begin
           (define name (make-record-type-descriptor 'name parent #f #f #f '#((immutable field) ...)))
           (define make (record-constructor (record-constructor-descriptor name)))
           (define is? (condition-predicate name))
           (define accessor (field-accessor name '(field ...) 'field)) ...))))

    (define (field-accessor type fields field)
      (condition-accessor type (record-accessor type (- (length fields)
                                                        (length (memq field fields))))))

    ;; The part that says what has happened.
    (define-condition-type &message &condition make-message-condition message-condition?
      (message condition-message))

    ;; The part that lists the objects concerned.
    (define-condition-type &irritants &condition make-irritants-condition irritants-condition?
      (irritants condition-irritants))

    ;; The part that says who has noticed.
    (define-condition-type &who &condition make-who-condition who-condition? (who condition-who))

    ;; Something that need not stop the program.
    (define-condition-type &warning &condition make-warning warning?)

    ;; Something that cannot be ignored.
    (define-condition-type &serious &condition make-serious-condition serious-condition?)

    ;; A failure of the world outside the program.
    (define-condition-type &error &serious make-error error?)

    ;; A mistake in the program.
    (define-condition-type &violation &serious make-violation violation?)

    ;; A wrong call.
    (define-condition-type &assertion &violation make-assertion-violation assertion-violation?)

    ;; A handler has returned from `raise`.
    (define-condition-type &non-continuable &violation make-non-continuable-violation
      non-continuable-violation?)

    ;; A limit has been reached.
    (define-condition-type &implementation-restriction &violation
      make-implementation-restriction-violation implementation-restriction-violation?)

    ;; Text that cannot be read.
    (define-condition-type &lexical &violation make-lexical-violation lexical-violation?)

    ;; A form that cannot be expanded.
    (define-condition-type &syntax &violation make-syntax-violation syntax-violation?
      (form syntax-violation-form) (subform syntax-violation-subform))

    ;; An unbound variable.
    (define-condition-type &undefined &violation make-undefined-violation undefined-violation?)))
