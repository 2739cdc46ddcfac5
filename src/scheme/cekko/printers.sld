;;; Printers for record types.
;;;
;;; Once a type has one, `display` and `write` are replaced, in every variable that holds them, by
;;; procedures that heed it.  So a program that has no printer pays nothing.

(define-library (cekko printers)
  (export record-writer set-record-type-printer!)
  (import (scheme base) (scheme write) (cekko internal))
  (begin
    (define (heeding-printers print)
      (let ((new (lambda (object . port) (apply print (%with-records-printed object) port))))
        (for-each (lambda (variable) (%variable-define! variable new)) (%variables-holding print))
        new))

    (define heeded? #f)

    ;; Makes `display`, `write` and `format` call `(print record port)` for each record of `type`.
    (define (set-record-type-printer! type print)
      (unless (%type-parts type) (%expected 'set-record-type-printer! "a record type" type))
      (unless (procedure? print) (%expected 'set-record-type-printer! "a procedure" print))
      (unless heeded?
        (set! heeded? #t)
        (set! display (heeding-printers display))
        (set! write (heeding-printers write)))
      (%table-set! %printers type print))

    ;; As `set-record-type-printer!`, but as in Chez, `print` also gets a procedure that writes.
    (define (record-writer type print)
      (set-record-type-printer! type (lambda (record port) (print record port write))))))
