;;; Records that print themselves.  The printer is written in Rust and calls no Scheme, so it is
;;; given a copy that has the text of each such record in its place.

(define %printers (%make-table eq? #t))

;; The printer writes a record of a type of this name as its text alone.
(define-record-type %printed (%make-printed text) %printed? (text %printed-text))

(define (%with-records-printed object)
  (define (copy object copies)
    (cond ((%table-ref copies object #f))
          ((pair? object)
           (let ((new (cons #f #f)))
             (%table-set! copies object new)
             (set-car! new (copy (car object) copies))
             (set-cdr! new (copy (cdr object) copies))
             new))
          ((vector? object)
           (let ((new (make-vector (vector-length object))))
             (%table-set! copies object new)
             (vector-copy! new 0 (vector-map (lambda (part) (copy part copies)) object))
             new))
          ((%table-ref %printers (%type-of object) #f)
           => (lambda (print)
                (let ((port (open-output-string)))
                  (print object port)
                  (%make-printed (get-output-string port)))))
          (else object)))
  (if (zero? (%table-size %printers)) object (copy object (%make-table eq? #f))))
