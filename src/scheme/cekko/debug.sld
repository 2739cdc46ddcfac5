;;; Stopping a program, tracing its calls, and seeing a procedure's source.

(define-library (cekko debug)
  (export break pp trace untrace)
  (import (scheme base) (scheme case-lambda) (srfi 1) (srfi 48) (cekko internal))
  (begin
    ;; How many traced calls are waiting.
    (define depth (%make-parameter 0 #f))

    ;; A procedure that prints each call of `procedure`, and its result.  A call that would return
    ;; straight to another traced call has nothing to add to that one's result, so it waits for none.
    ;; `Value::untraced` knows the procedure by its name, and finds the one that it has captured.
    (define (tracing name procedure)
      (define (%traced . arguments)
        (call/cc
         (lambda (caller)
           (let ((level (depth)))
             (cond ((%returns-to? caller wait-for)
                    (%show-call (- level 1) name arguments)
                    (apply procedure arguments))
                   (else
                    (%show-call level name arguments)
                    (let ((result (%parameterize (list (cons depth (+ level 1)))
                                                 (lambda () (wait-for procedure arguments)))))
                      (%show-result level result)
                      result)))))))
      %traced)

    ;; Makes the call from a frame of its own.  The rest list keeps it from being inlined.
    (define (wait-for procedure . arguments)
      (let ((result (apply procedure (car arguments))))
        result))

    (define (variables-holding who procedures)
      (append-map (lambda (procedure)
                    (unless (procedure? procedure) (%expected who "a procedure" procedure))
                    (let ((variables (%variables-holding procedure)))
                      (when (null? variables)
                        (%expected who "a procedure that has a top-level name" procedure))
                      variables))
                  procedures))

    (define (untrace-variable! variable)
      (%variable-define! variable (%untraced (%variable-value variable))))

    (define (trace-variable! variable)
      (untrace-variable! variable)
      (%variable-define! variable (tracing (%variable-name variable) (%variable-value variable))))

    ;; Makes each of the top-level `procedures` print its calls and their results, until it is
    ;; redefined.  Returns their names, or with no argument those of all that are traced.
    (define (trace . procedures)
      (let ((variables (variables-holding 'trace procedures)))
        (for-each trace-variable! variables)
        (map %variable-name (if (null? procedures) (%traced-variables) variables))))

    ;; Undoes `trace` for the `procedures`, or with no argument for all.  Returns their names.
    (define (untrace . procedures)
      (let ((variables (if (null? procedures)
                           (%traced-variables)
                           (variables-holding 'untrace procedures))))
        (for-each untrace-variable! variables)
        (map %variable-name variables)))

    ;; Prints a procedure's source as it was written, and any other object as `pretty-print` does.
    (define pp
      (case-lambda
        ((object) (pp object (current-output-port)))
        ((object port)
         (let ((source (%procedure-source object)))
           (if source (format port "~a~%" source) (format port "~y" object))))))))
