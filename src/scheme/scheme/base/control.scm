;;; Multiple values, winding, parameters and exceptions.
;;;
;;; The dynamic environment is three lists in the machine: winders, handlers and parameter
;;; bindings. A continuation saves all three, so an escape needs no clean-up here. Several values
;;; travel as one object, so `(let ((result (thunk))) ... result)` passes any number on.
;;;
;;; A procedure that changes one of the lists for the length of a call keeps the old one in a variable
;;; named `%outer-winders`, `%outer-handlers` or `%outer-parameters`. The debugger looks for those
;;; names, to find the dynamic environment of a frame further out. The old list is not
;;; simply put back, since a delimited continuation may have moved the frame to another extent.

;; A short name for `call-with-current-continuation`.
(define call/cc call-with-current-continuation)

;; Calls `consumer` with the values that `producer` returns.
(define (call-with-values producer consumer)
  (%apply-values consumer (producer)))

;; Calls `thunk`, with `before` whenever control enters it and `after` whenever control leaves.
(define (dynamic-wind before thunk after)
  (unless (procedure? thunk) (%expected 'dynamic-wind "a procedure" thunk))
  (unless (procedure? after) (%expected 'dynamic-wind "a procedure" after))
  (before)
  (let ((%outer-winders (%winders)))
    (%set-winders! (cons (%winder before after) %outer-winders))
    (let ((result (thunk)))
      (%set-winders! (if (pair? (%winders)) (cdr (%winders)) %outer-winders))
      (after)
      result)))

;; A parameter: a procedure that returns `value`, or what `parameterize` has bound it to.
;; `converter` is applied to each.
(define make-parameter
  (case-lambda
    ((value) (%make-parameter value #f))
    ((value converter) (%make-parameter (converter value) converter))))

;; Calls `thunk` with `handler` as the current exception handler.
(define (with-exception-handler handler thunk)
  (unless (procedure? handler) (%expected 'with-exception-handler "a procedure" handler))
  (unless (procedure? thunk) (%expected 'with-exception-handler "a procedure" thunk))
  (let ((%outer-handlers (%handlers)))
    (%set-handlers! (cons handler %outer-handlers))
    (let ((result (thunk)))
      (%set-handlers! (if (pair? (%handlers)) (cdr (%handlers)) %outer-handlers))
      result)))

;; Calls the current handler on `object`, and returns what that returns.
(define (raise-continuable object)
  (let ((%outer-handlers (%handlers)))
    (when (null? %outer-handlers) (%uncaught object))
    (%set-handlers! (cdr %outer-handlers))
    (let ((result ((car %outer-handlers) object)))
      (%set-handlers! (cons (car %outer-handlers) (%handlers)))
      result)))

;; Calls the current handler on `object`. It is an error for the handler to return.
(define (raise object)
  (let ((%outer-handlers (%handlers)))
    (when (null? %outer-handlers) (%uncaught object))
    (%set-handlers! (cdr %outer-handlers))
    ((car %outer-handlers) object)
    (let ((result (raise (%handler-returned object))))
      (%set-handlers! %outer-handlers)
      result)))

;; Raises a new error object with this message about these irritants.
(define (error message . irritants)
  (raise (%make-error message irritants)))
