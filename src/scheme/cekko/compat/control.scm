;;; Escapes and exceptions.

;; Another name for `call/cc`.
(define call-with-escape-continuation call/cc)

;; Another name for `call/cc`.
(define call/ec call/cc)

;; Evaluates the body with `name` bound to its continuation.
(define-syntax let/cc
  (syntax-rules ()
    ((_ name body ...) (call/cc (lambda (name) body ...)))))

;; Another name for `let/cc`.
(define-syntax let/ec
  (syntax-rules ()
    ((_ name body ...) (let/cc name body ...))))

(define-record-type <throw>
  (make-throw key arguments)
  throw?
  (key throw-key)
  (arguments throw-arguments))

;; Raises an object that `catch` knows by the symbol `key`.
(define (throw key . arguments)
  (if (symbol? key)
      (raise (make-throw key arguments))
      (%expected 'throw "a symbol" key)))

;; The key that Guile has for such an error.
(define (error-key error)
  (case (%error-kind error)
    ((type) 'wrong-type-arg)
    ((range) (if (string-suffix? "division by zero" (error-object-message error))
                 'numerical-overflow
                 'out-of-range))
    ((arity) 'wrong-number-of-args)
    ((unbound) 'unbound-variable)
    ((read) 'read-error)
    ((syntax) 'syntax-error)
    ((file) 'system-error)
    ((stack-limit) 'stack-overflow)
    (else 'misc-error)))

;; The key and the arguments that Guile would hand to a handler for `raised`.
(define (as-thrown raised)
  (cond ((throw? raised) (cons (throw-key raised) (throw-arguments raised)))
        ((error-object? raised)
         (let ((irritants (error-object-irritants raised)))
           (list (error-key raised)
                 #f
                 (apply string-append "~A" (map (lambda (irritant) " ~S") irritants))
                 (cons (error-object-message raised) irritants)
                 #f)))
        (else (list '%exception raised))))

;; Calls `thunk`.  If that throws to `key`, or `key` is `#t`, calls `handler` on the key and the
;; arguments of the throw.  `before-leaving` is called likewise, where the throw is.
(define (catch key thunk handler . before-leaving)
  (define (wanted? raised) (or (eq? key #t) (eq? key (car (as-thrown raised)))))
  (guard (raised ((wanted? raised) (apply handler (as-thrown raised))))
    (if (null? before-leaving)
        (thunk)
        (with-exception-handler
         (lambda (raised)
           (when (wanted? raised) (apply (car before-leaving) (as-thrown raised)))
           (raise-continuable raised))
         thunk))))

;; The message and the irritants of the error object `condition`, as one string.
(define (condition/report-string condition)
  (string-join (cons (format #f "~a" (error-object-message condition))
                     (map (lambda (irritant) (format #f "~s" irritant))
                          (error-object-irritants condition)))))
