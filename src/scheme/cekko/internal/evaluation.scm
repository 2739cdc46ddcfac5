;;; Running forms, files and libraries.
;;;
;;; Each form is compiled only when the one before it has run. So it sees that one's macros and
;;; imports, and the collector gets its turns in between.

;; When a continuation returns from a form again, `forms` are still those after it, and `unread`
;; are those that have never run.
(define (%eval-all forms environment)
  (let ((unread forms))
    (let next ((forms forms))
      (when (pair? forms)
        (set! unread (cdr forms))
        (cond ((null? unread) ((%compile (car forms) environment)))
              (else ((%compile (car forms) environment))
                    (next (if (%forms-run-once?) unread (cdr forms)))))))))

;; The file that is being loaded, from which `load` finds others.
(define %current-file (%make-parameter #f #f))

(define (%eval-file file forms environment)
  (%parameterize (list (cons %current-file file))
                 (lambda () (%eval-all forms environment))))

(define (%load name environment)
  (let* ((file (%locate name (%current-file)))
         (session (%session-port file)))
    (if session
        (%open-session session)
        (let ((forms (%read-source file)))
          (%forward-declare! forms environment)
          (%eval-file file forms environment)))))

;; The library files that are being loaded, by which a cycle of imports is noticed.
(define %loading (%make-parameter '() #f))

(define (%import sets environment)
  (unless (null? sets)
    (let ((file (%missing-library (car sets) (%loading))))
      (when file
        (%parameterize (list (cons %loading (cons file (%loading))))
                       (lambda () (%eval-file file (%read-source file) (%empty-environment))))))
    (%import-set! (car sets) environment)
    (%import (cdr sets) environment)))

(define (%environment sets)
  (let ((environment (%empty-environment)))
    (%import sets environment)
    environment))

(define (%define-library name imports body exports)
  (let ((inside (%environment imports)))
    (%eval-all body inside)
    (%register-library! name inside exports)))

;; A new environment with the names of R5RS. `version` must be 5.
(define (scheme-report-environment version)
  (unless (eqv? version 5) (%expected 'scheme-report-environment "the version 5" version))
  (%environment '((scheme r5rs))))

;; A new environment with the syntax of R5RS and no procedures. `version` must be 5.
(define (null-environment version)
  (unless (eqv? version 5) (%expected 'null-environment "the version 5" version))
  (%environment
   '((only (scheme r5rs)
           ... => _ and begin case cond define define-syntax delay do else if lambda let let*
           let-syntax letrec letrec-syntax or quasiquote quote set! syntax-rules))))
