;;; The optional start and end that nearly every procedure here takes.

(define-syntax let-substring
  (syntax-rules ()
    ((_ (start end) (who string range) body ...)
     (let-range (start end) (who (string-size who string) range) body ...))))

;; `ranges` is a start and an end for `a`, and then for `b`.
(define-syntax let-substrings
  (syntax-rules ()
    ((_ (a-start a-end b-start b-end) (who a b ranges) body ...)
     (let-substring (a-start a-end) (who a (first-range ranges))
       (let-substring (b-start b-end) (who b (skip ranges 2))
         body ...)))))

(define (first-range ranges)
  (if (null? (skip ranges 2)) ranges (list (car ranges) (cadr ranges))))

;; A new string of the part of `string` that `range` selects.
(define (selected who string range)
  (let-substring (start end) (who string range)
    (string-copy string start end)))

;; The SRFI names the culprit of an error by any object, such as the procedure itself.
(define (name-or default culprit)
  (if (symbol? culprit) culprit default))

;; Three values: what is left of the list `optionals` after a start and an end for
;; `string`, that start and that end.  An error is reported under the name `who`.
(define (string-parse-start+end who string optionals)
  (let ((who (name-or 'string-parse-start+end who)))
    (%length who optionals)
    (let-substring (start end) (who string (first-range optionals))
      (values (skip optionals 2) start end))))

;; Like `string-parse-start+end`, but nothing may be left, and there are two values.
(define (string-parse-final-start+end who string optionals)
  (let ((who (name-or 'string-parse-final-start+end who)))
    (%length who optionals)
    (let-substring (start end) (who string optionals)
      (values start end))))

;; (let-string-start+end (start end [rest]) who string optionals body ...)
;; Binds the results of `string-parse-start+end`, or without `rest` those of
;; `string-parse-final-start+end`.
(define-syntax let-string-start+end
  (syntax-rules ()
    ((_ (start end) who string optionals body ...)
     (let-values (((start end) (string-parse-final-start+end who string optionals)))
       body ...))
    ((_ (start end rest) who string optionals body ...)
     (let-values (((rest start end) (string-parse-start+end who string optionals)))
       body ...))))

;; Whether `string` is a string, and has a part from `start` up to `end`.
(define (substring-spec-ok? string start end)
  (and (string? string)
       (exact-integer? start)
       (exact-integer? end)
       (<= 0 start end (string-length string))))

;; Raises an error under the name `who`, unless `substring-spec-ok?` holds.
(define (check-substring-spec who string start end)
  (let-substring (start end) ((name-or 'check-substring-spec who) string (list start end))
    (if #f #f)))
