;;; Guile's reading up to a delimiter.  It comes with all of `(scheme base)`.

(define-library (ice-9 rdelim)
  (export read-delimited (rename read-rest read-string) (rename display-line write-line))
  (import (scheme base) (scheme write) (srfi 13) (rnrs io ports))
  (include "../srfi/arguments.scm")
  (begin
    ;; The text up to the next of the characters in `delimiters`.  A port may follow, and then what
    ;; becomes of that character: `trim` drops it, `peek` leaves it, `concat` adds it, `split` pairs it.
    (define (read-delimited delimiters . more)
      (let ((port (first-or more (current-input-port))) (how (first-or (skip more 1) 'trim)))
        (let gather ((chars '()))
          (let ((char (peek-char port)))
            (if (and (char? char) (not (string-index delimiters char)))
                (gather (cons (read-char port) chars))
                (let ((text (if (and (eof-object? char) (null? chars)) char (reverse-list->string chars))))
                  (unless (eq? how 'peek) (read-char port))
                  (case how
                    ((split) (cons text char))
                    ((concat) (if (char? char) (string-append text (string char)) text))
                    (else text))))))))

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
