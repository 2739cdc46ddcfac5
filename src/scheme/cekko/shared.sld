;;; Names to which Schemes give different meanings that the arguments tell apart.

(define-library (cekko shared)
  (export define-structure format (rename either-count hash-table-count) (rename either-remove remove)
          (rename either-remove! remove!) (rename either-handler with-exception-handler))
  (import (scheme base) (scheme case-lambda) (srfi 1) (srfi 69) (ice-9 format) (cekko compat)
          (cekko syntax)
          (cekko internal))
  (begin
    (define (as-predicate which)
      (if (procedure? which) which (lambda (item) (equal? item which))))

    ;; `items` without those that satisfy `which`, or else, as in R6RS, that are `equal?` to it.
    (define (either-remove which items) (remove (as-predicate which) items))

    ;; As `remove`, but may change `items`.
    (define (either-remove! which items) (remove! (as-predicate which) items))

    ;; The number of entries in `table`, or of those whose key and value satisfy `wanted?`.
    (define either-count
      (case-lambda
        ((table) (hash-table-size table))
        ((wanted? table)
         (if (procedure? table)
             (either-count table wanted?)
             (hash-table-fold table (lambda (key value n) (if (wanted? key value) (+ n 1) n)) 0)))))

    ;; Calls `thunk` with `handler` as the current exception handler.  With Guile's `#:unwind? #t`,
    ;; the handler is called in the place of this call.
    (define either-handler
      (case-lambda
        ((handler thunk) (with-exception-handler handler thunk))
        ((handler thunk option unwinds?)
         (unless (eq? option #:unwind?) (%expected 'with-exception-handler "#:unwind?" option))
         (if unwinds? (%catch thunk handler) (with-exception-handler handler thunk)))))

    ;; (define-structure name field ...), as in MIT Scheme, or (define-structure (name field ...)), as in Chez
    ;; Defines `make-name`, `name?`, and for each field `name-field` and `set-name-field!`.
    (define-syntax define-structure
      (lambda (form)
        (syntax-case form ()
          ((_ (name field ...)) (every identifier? #'(field ...))
           (structure #'name #'(field ...) '()))
          ((_ (name option ...) field ...) (structure #'name #'(field ...) #'(option ...)))
          ((_ name field ...) (structure #'name #'(field ...) '())))))

    (define (structure type fields options)
      (define (named . parts)
        (datum->syntax type (string->symbol (apply string-append (map part->string parts)))))
      (define (option name default)
        (let ((found (assq name (filter pair? (syntax->datum options)))))
          (if (and found (pair? (cdr found))) (cdr found) default)))
      (define (field-name field) (syntax-case field () ((name . _) #'name) (name #'name)))
      (for-each (lambda (given)
                  (unless (memq (syntax->datum (field-name given))
                                '(constructor conc-name copier predicate))
                    (syntax-violation 'define-structure "unsupported option" given)))
                options)
      (let* ((names (map field-name fields))
             (prefix (or (car (option 'conc-name (list (named type "-")))) ""))
             (constructor (option 'constructor (list (named "make-" type)))))
        (with-syntax ((name type) ((field ...) names)
                      ((default ...)
                       (map (lambda (it) (syntax-case it () ((_ value . _) #'value) (_ #f))) fields))
                      ((get ...) (map (lambda (name) (named prefix name)) names))
                      ((set ...) (map (lambda (name) (named "set-" prefix name "!")) names))
                      (make (named (car constructor)))
                      (formals (if (pair? (cdr constructor))
                                   (datum->syntax type (cadr constructor))
                                   names))
                      (descriptor (named "rtd:" type))
                      (is? (named (car (option 'predicate (list (named type "?"))))))
                      (copy (named (car (option 'copier (list (named "copy-" type)))))))
          #'(begin
              (define-record-type descriptor (make-whole field ...) is? (field get set) ...)
              (define make (let ((field default) ...) (lambda formals (make-whole field ...))))
              (define (copy old) (make-whole (get old) ...))))))

    (define (part->string part)
      (if (string? part) part (symbol->string (syntax->datum part))))))
