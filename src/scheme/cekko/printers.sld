;;; Printers for record types.
;;;
;;; The printer is written in Rust and calls no Scheme.  So once a type has a printer, `display` and
;;; `write` become procedures that first put the text of each such record in its place.

(define-library (cekko printers)
  (export record-writer set-record-type-printer!)
  (import (scheme base) (scheme case-lambda) (scheme write) (cekko internal))
  (begin
    (define printers (%make-table eq? #t))

    ;; The printer writes a record of a type of this name as its text alone.
    (define-record-type %printed (printed text) printed? (text printed-text))

    (define (with-records-printed object)
      (define copies (%make-table eq? #f))
      (define (copy object)
        (cond ((%table-ref copies object #f))
              ((pair? object)
               (let ((new (cons #f #f)))
                 (%table-set! copies object new)
                 (set-car! new (copy (car object)))
                 (set-cdr! new (copy (cdr object)))
                 new))
              ((vector? object)
               (let ((new (make-vector (vector-length object))))
                 (%table-set! copies object new)
                 (vector-copy! new 0 (vector-map copy object))
                 new))
              ((%table-ref printers (%type-of object) #f)
               => (lambda (print)
                    (let ((port (open-output-string)))
                      (print object port)
                      (printed (get-output-string port)))))
              (else object)))
      (copy object))

    (define (heeding-printers print)
      (lambda (object . port) (apply print (with-records-printed object) port)))

    (define heeded? #f)

    ;; Makes `display` and `write` call `(print record port)` for each record of `type`.
    (define (set-record-type-printer! type print)
      (unless (%type-parts type) (%expected 'set-record-type-printer! "a record type" type))
      (unless (procedure? print) (%expected 'set-record-type-printer! "a procedure" print))
      (unless heeded?
        (set! heeded? #t)
        (set! display (heeding-printers display))
        (set! write (heeding-printers write)))
      (%table-set! printers type print))

    ;; As `set-record-type-printer!`, but as in Chez, `print` also gets a procedure that writes.
    (define (record-writer type print)
      (set-record-type-printer! type (lambda (record port) (print record port write))))))
