;;; Guile's regular expressions, in POSIX's extended syntax.  Of alternatives, the first that fits
;;; is taken, not the longest, and there are no back references.

(define-library (ice-9 regex)
  (export fold-matches list-matches make-regexp match:count match:end match:prefix match:start
          match:string match:substring match:suffix regexp-exec regexp-match? regexp-quote
          regexp-substitute regexp-substitute/global regexp/extended regexp/icase regexp/newline
          regexp? string-match)
  (import (scheme base) (scheme write) (srfi 1) (srfi 13) (cekko classic) (cekko internal))
  (include "../srfi/arguments.scm")
  (begin
    ;; A compiled expression.
    (define-record-type <regexp> (regexp pattern) regexp? (pattern regexp-pattern))

    ;; A match, and the string that it was found in.
    (define-record-type <match>
      (make-match string places) regexp-match? (string match:string) (places places))

    ;; The flag for the extended syntax, which is the only one.
    (define regexp/extended 1)

    ;; The flag to ignore case.
    (define regexp/icase 2)

    ;; The flag by which `.` fits no newline, and `^` and `$` fit at each.
    (define regexp/newline 4)

    ;; Within POSIX's brackets, a backslash and an opening bracket stand for themselves.
    (define (translate chars)
      (define (outside chars)
        (cond ((null? chars) '())
              ((and (eqv? (car chars) #\\) (pair? (cdr chars)))
               (cons* #\\ (cadr chars) (outside (cddr chars))))
              ((eqv? (car chars) #\[)
               (let*-values (((not rest)
                              (if (starts? (cdr chars) #\^)
                                  (values '(#\^) (cddr chars))
                                  (values '() (cdr chars)))))
                 (append '(#\[) not
                         (if (starts? rest #\]) (cons* #\\ #\] (inside (cdr rest))) (inside rest)))))
              (else (cons (car chars) (outside (cdr chars))))))
      (define (inside chars)
        (cond ((null? chars) '())
              ((eqv? (car chars) #\]) (cons #\] (outside (cdr chars))))
              ((and (eqv? (car chars) #\[) (starts? (cdr chars) #\:) (memv #\] chars))
               => (lambda (end)
                    (append (take-while (lambda (c) (not (eqv? c #\]))) chars) '(#\])
                            (inside (cdr end)))))
              ((memv (car chars) '(#\\ #\[ #\& #\~)) (cons* #\\ (car chars) (inside (cdr chars))))
              (else (cons (car chars) (inside (cdr chars))))))
      (define (starts? chars char) (and (pair? chars) (eqv? (car chars) char)))
      (list->string (outside chars)))

    ;; Compiles the string `pattern`.
    (define (make-regexp pattern . flags)
      (let ((text (string-append (if (memv regexp/icase flags) "(?i)" "")
                                 (if (memv regexp/newline flags) "(?m)" "(?s)")
                                 (translate (string->list pattern)))))
        (%regexp-matches text "" 0 0 1)
        (regexp text)))

    (define (matches expression string start most)
      (map (lambda (places) (make-match string places))
           (%regexp-matches (regexp-pattern (if (string? expression)
                                                (make-regexp expression)
                                                expression))
                            string start (string-length string) most)))

    ;; The first match of `regexp` in `string`, from `start` on, or `#f`.
    (define (regexp-exec regexp string . start)
      (find values (matches regexp string (first-or start 0) 1)))

    ;; As `regexp-exec`, for a pattern in a string.
    (define (string-match pattern string . start) (apply regexp-exec pattern string start))

    ;; Every match of `regexp` in `string`.
    (define (list-matches regexp string) (matches regexp string 0 (+ (string-length string) 1)))

    ;; Calls `combine` on each match and the result so far.
    (define (fold-matches regexp string initial combine)
      (fold combine initial (list-matches regexp string)))

    ;; The number of groups in `match`, of which the whole is the first.
    (define (match:count match) (quotient (vector-length (places match)) 2))

    ;; Where `match`, or one of its groups, starts.
    (define (match:start match . group) (vector-ref (places match) (* 2 (first-or group 0))))

    ;; Where `match`, or one of its groups, ends.
    (define (match:end match . group) (vector-ref (places match) (+ 1 (* 2 (first-or group 0)))))

    ;; The text of `match` or of one of its groups, or `#f` if that took no part.
    (define (match:substring match . group)
      (let ((start (apply match:start match group)))
        (and start (substring (match:string match) start (apply match:end match group)))))

    ;; The text before `match`.
    (define (match:prefix match) (string-take (match:string match) (match:start match)))

    ;; The text after `match`.
    (define (match:suffix match) (string-drop (match:string match) (match:end match)))

    ;; A pattern that fits just `string`.
    (define (regexp-quote string)
      (string-concatenate
       (map (lambda (char)
              (list->string (if (string-index "\\.[]{}()*+?^$|" char) (list #\\ char) (list char))))
            (string->list string))))

    (define (substitute port string matches items)
      (define (write-from start matches port)
        (if (null? matches)
            (write-string string port start)
            (let ((match (car matches)))
              (for-each (lambda (item)
                          (case item
                            ((pre) (write-string string port start (match:start match)))
                            ((post) (write-from (match:end match) (cdr matches) port))
                            (else (display (cond ((integer? item)
                                                  (or (match:substring match item) ""))
                                                 ((procedure? item) (item match))
                                                 (else item))
                                           port))))
                        items))))
      (if port
          (write-from 0 matches port)
          (call-with-output-string (lambda (port) (write-from 0 matches port)))))

    ;; Writes the `items` to `port`, or with `#f` returns them as a string.  An item is a string, the
    ;; number of a group, a procedure of the match, `pre` or `post`.
    (define (regexp-substitute port match . items)
      (substitute port (match:string match) (list match) items))

    ;; As `regexp-substitute`, but `post` goes on to the next match of `regexp` in `string`.
    (define (regexp-substitute/global port regexp string . items)
      (substitute port string (list-matches regexp string) items))))
