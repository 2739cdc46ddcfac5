;;; Guile's reading up to a delimiter.  It comes with all of `(scheme base)`.

(define-library (ice-9 rdelim)
  (export read-delimited (rename read-rest read-string) (rename display-line write-line))
  (import (scheme base) (scheme write) (srfi 13) (rnrs io ports))
  (begin
    ;; The text up to the next of the characters in `delimiters`, which is dropped.
    (define (read-delimited delimiters . port)
      (let gather ((chars '()))
        (let ((char (apply read-char port)))
          (cond ((and (eof-object? char) (null? chars)) char)
                ((or (eof-object? char) (string-index delimiters char)) (reverse-list->string chars))
                (else (gather (cons char chars)))))))

    ;; With a count first, R7RS's `read-string`.  Otherwise all the text that the port has left.
    (define (read-rest . arguments)
      (cond ((null? arguments) (read-rest (current-input-port)))
            ((number? (car arguments)) (apply read-string arguments))
            (else (let ((text (if (null? (cdr arguments))
                                  (get-string-all (car arguments))
                                  (read-string (cadr arguments) (car arguments)))))
                    (if (eof-object? text) "" text)))))

    ;; Displays `object` and a newline.
    (define (display-line object . port)
      (apply display object port)
      (apply newline port))))
