;;; Other programs, and folders.  The sandbox has neither.

(define-library (cekko system)
  (export current-directory program-output run-program system)
  (import (scheme base) (scheme case-lambda) (cekko internal))
  (begin
    ;; Runs `program` on the strings in `arguments`, with no shell, and returns its exit status.
    (define (run-program program . arguments)
      (car (apply %run #f program arguments)))

    ;; As `run-program`, but returns what the program wrote.  It is an error for it to fail.
    (define (program-output program . arguments)
      (let ((result (apply %run #t program arguments)))
        (if (= (car result) 0)
            (cdr result)
            (error "program-output: the program failed, with this status:" program (car result)))))

    ;; Has the shell run `command`, and returns its exit status.
    (define (system command)
      (if (memq 'windows (features))
          (run-program "cmd" "/C" command)
          (run-program "sh" "-c" command)))

    ;; The working folder.  Given a name, changes it.
    (define current-directory
      (case-lambda
        (() (%working-folder))
        ((folder) (%working-folder folder) (if #f #f))))))
