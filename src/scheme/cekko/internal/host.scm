;;; What a coroutine of the host's asks for. `rest` takes the answer, and goes on with the coroutine.

(define (%call-for-host procedure arguments rest)
  (rest (apply procedure arguments)))

;; Ends the evaluation with what the host needs to go on with it. No `after` thunk runs.
(define (%wait-for-host request rest)
  (rest (call/cc (lambda (task) (%call-alone (lambda () (cons request task)))))))
