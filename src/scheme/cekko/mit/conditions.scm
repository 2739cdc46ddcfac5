;;; Conditions.  Their types are those of R6RS, and a reporter gives one its message.

(define reporters (%make-table eq? #t))

;; A type of condition with these `fields`.  `reporter` is a string, or a procedure that writes a
;; condition to a port.
(define (make-condition-type name parent fields . reporter)
  (let ((type (make-record-type-descriptor name (if (record-type-descriptor? parent)
                                                    parent
                                                    &condition) #f #f #f
                                           (list->vector (map (lambda (field)
                                                                (list 'immutable field)) fields)))))
    (%table-set! reporters type (any values reporter))
    type))

(define (all-fields type) (cddr (%type-parts type)))

;; The procedure that makes a condition of a continuation and restarts, which are ignored, and the `fields`.
(define (condition-constructor type fields)
  (lambda (continuation restarts . contents)
    (let* ((given (map cons fields contents))
           (simple (apply %record type
                          (map (lambda (field) (assq-ref given field)) (all-fields type))))
           (reporter (or (%table-ref reporters type #f) (symbol->string (record-type-name type)))))
      (condition simple
                 (make-message-condition
                  (if (string? reporter)
                      reporter
                      (call-with-output-string (lambda (port) (reporter simple port)))))))))

;; The procedure that makes a condition of the `fields`, and calls `handler` on it.
(define (condition-signaller type fields handler)
  (lambda contents (handler (apply (condition-constructor type fields) #f '() contents))))

;; The contents of one field of `condition`, such as the `message` or the `irritants` of an error.
(define (access-condition condition field)
  (let search ((parts (simple-conditions condition)))
    (when (null? parts) (%expected 'access-condition "a field of the condition" field))
    (let* ((type (%type-of (car parts)))
           (index (list-index (lambda (it) (eq? it field)) (all-fields type))))
      (if index (%record-ref (car parts) type index 'access-condition) (search (cdr parts))))))

;; Writes `condition/report-string` of `condition`.
(define (write-condition-report condition port)
  (write-string (condition/report-string condition) port))

;; Calls `thunk`, with `handler` for the conditions of those `types`, or with `()` for all.  If
;; the handler returns, the next one is tried.
(define (bind-condition-handler types handler thunk)
  (with-exception-handler
   (lambda (raised)
     (when (or (null? types) (any (lambda (type) ((condition-predicate type) raised)) types))
       (handler raised))
     (raise-continuable raised))
   thunk))

;; `object`, if it satisfies `wanted?`.  Otherwise an error.
(define (guarantee wanted? object . who)
  (if (wanted? object) object (error "guarantee: the object does not satisfy" wanted? object)))

;; Writes a warning to the current error port.
(define (warn message . irritants)
  (format (current-error-port) ";Warning: ~a~%"
          (condition/report-string (%make-error message irritants))))
