;;; Evaluating a form among local variables.
;;; src/expand/extensions/run_time_expansion.rs makes these calls.

;; `procedure` is what the program now calls `eval`, and `variable` holds the built-in one.
(define (%eval-within procedure variable form scopes environment . accessors)
  (if (%holds? variable procedure)
      (apply ((%compile-within form scopes environment)) accessors)
      (procedure form)))

;; The `car` of `cache` keeps the expansion, so that each form is expanded only once.
(define (%expand-at-run-time cache form scopes environment . accessors)
  (unless (car cache)
    (set-car! cache ((%compile-within form scopes environment))))
  (apply (car cache) accessors))

;; A call whose operator has given the macro `keyword`.  `cache` pairs the last expansion with the
;; macro that made it.
(define (%expand-use cache keyword operands scopes environment . accessors)
  (unless (eq? keyword (cdr cache))
    (set-car! cache ((%compile-within (cons keyword operands) scopes environment)))
    (set-cdr! cache keyword))
  (apply (car cache) accessors))
