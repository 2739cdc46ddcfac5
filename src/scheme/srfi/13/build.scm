;;; Making strings out of parts.  Every result is a new string, even of a `/shared` procedure.

(define (chars->string who chars)
  (for-each (lambda (char) (check-char who char)) chars)
  (list->string chars))

;; A string of `size` characters, each the value of `proc` at its index.
(define (string-tabulate proc size)
  (check-procedure 'string-tabulate proc)
  (let ((string (make-string (check-count 'string-tabulate size))))
    (do ((index 0 (+ index 1)))
        ((= index size) string)
      (string-set! string index (check-char 'string-tabulate (proc index))))))

;; A string of the characters in the list `chars`, last first.
(define (reverse-list->string chars)
  (%length 'reverse-list->string chars)
  (chars->string 'reverse-list->string (reverse chars)))

;; Calls `finish` with the base, the characters, last first, and the final string.
(define (unfold-chars who stop? mapper successor seed options finish)
  (let ((base (first-or options ""))
        (make-final (last-or who (skip options 1) (lambda (seed) ""))))
    (for-each (lambda (proc) (check-procedure who proc)) (list stop? mapper successor make-final))
    (let loop ((seed seed) (chars '()))
      (if (stop? seed)
          (concatenated who (finish base chars (make-final seed)))
          (let ((char (check-char who (mapper seed))))
            (loop (successor seed) (cons char chars)))))))

;; (string-unfold stop? mapper successor seed [base] [make-final])
;; The string `base`, then `mapper` of `seed` and of each `successor` of it until `stop?`
;; holds, and then the string that `make-final` gives for the last seed.
(define (string-unfold stop? mapper successor seed . options)
  (unfold-chars 'string-unfold stop? mapper successor seed options
                (lambda (base chars final) (list base (list->string (reverse chars)) final))))

;; (string-unfold-right stop? mapper successor seed [base] [make-final])
;; Like `string-unfold`, but builds the string from its end.
(define (string-unfold-right stop? mapper successor seed . options)
  (unfold-chars 'string-unfold-right stop? mapper successor seed options
                (lambda (base chars final) (list final (list->string chars) base))))

;;; Cutting and padding

;; (substring/shared string start [end])
;; The same as `substring`.
(define (substring/shared string start . end)
  (selected 'substring/shared string (cons start end)))

(define (check-length who string count)
  (check-index who count 0 (string-size who string)))

;; The first `count` characters of `string`.
(define (string-take string count)
  (string-copy string 0 (check-length 'string-take string count)))

;; All but the first `count` characters of `string`.
(define (string-drop string count)
  (string-copy string (check-length 'string-drop string count)))

;; The last `count` characters of `string`.
(define (string-take-right string count)
  (check-length 'string-take-right string count)
  (string-copy string (- (string-length string) count)))

;; All but the last `count` characters of `string`.
(define (string-drop-right string count)
  (check-length 'string-drop-right string count)
  (string-copy string 0 (- (string-length string) count)))

(define (padded who string width options left?)
  (let-substring (start end) (who string (skip options 1))
    (let ((kept (min (check-count who width) (- end start)))
          (result (make-string width (check-char who (first-or options #\space)))))
      (if left?
          (string-copy! result (- width kept) string (- end kept) end)
          (string-copy! result 0 string start (+ start kept)))
      result)))

;; (string-pad string width [char] [start] [end])
;; `string` brought to `width` by adding `char`, or spaces, on the left, or by cutting there.
(define (string-pad string width . options) (padded 'string-pad string width options #t))

;; (string-pad-right string width [char] [start] [end])
;; `string` brought to `width` by adding `char`, or spaces, on the right, or by cutting there.
(define (string-pad-right string width . options)
  (padded 'string-pad-right string width options #f))

;;; Joining

(define (check-strings who strings)
  (%length who strings)
  (for-each (lambda (string) (string-size who string)) strings)
  strings)

(define (concatenated who strings)
  (apply string-append (check-strings who strings)))

;; One string of those in the list `strings`.
(define (string-concatenate strings) (concatenated 'string-concatenate strings))

;; Another name for `string-concatenate`.
(define string-concatenate/shared string-concatenate)

;; Another name for `string-append`.
(define string-append/shared string-append)

;; (string-concatenate-reverse strings [string] [end])
;; One string of those in the list `strings`, last first, and then of `string` up to `end`.
(define (string-concatenate-reverse strings . options)
  (let* ((who 'string-concatenate-reverse)
         (final (selected who (first-or options "") (cons 0 (skip options 1)))))
    (apply string-append (reverse (cons final (check-strings who strings))))))

;; Another name for `string-concatenate-reverse`.
(define string-concatenate-reverse/shared string-concatenate-reverse)

;; (string-join strings [separator] [grammar])
;; One string of `strings`, with `separator`, or else a space, between them.  The grammar
;; `prefix` puts it before each, `suffix` after each, and `strict-infix` refuses an empty list.
(define (string-join strings . options)
  (let ((separator (first-or options " "))
        (grammar (last-or 'string-join (skip options 1) 'infix)))
    (string-size 'string-join separator)
    (let ((prefixed (fold (lambda (string rest) (cons separator (cons string rest)))
                          '()
                          (reverse (check-strings 'string-join strings)))))
      (apply string-append
             (cond ((not (memq grammar '(infix strict-infix prefix suffix)))
                    (%expected 'string-join "infix, strict-infix, prefix or suffix" grammar))
                   ((null? strings)
                    (if (eq? grammar 'strict-infix)
                        (%expected 'string-join "at least one string for strict-infix" strings)
                        '()))
                   ((eq? grammar 'prefix) prefixed)
                   ((eq? grammar 'suffix) (append (cdr prefixed) (list separator)))
                   (else (cdr prefixed)))))))

;; (string-replace string part start1 end1 [start2] [end2])
;; `string` with `part` in place of its characters from `start1` up to `end1`.
(define (string-replace string part start1 end1 . range)
  (let-substring (start end) ('string-replace string (list start1 end1))
    (string-append (string-copy string 0 start)
                   (selected 'string-replace part range)
                   (string-copy string end))))

(define (repeated who string from options)
  (unless (exact-integer? from)
    (%expected who "an exact integer" from))
  (let* ((unit (selected who string (skip options 1)))
         (period (string-length unit))
         (to (first-or options (+ from period))))
    (unless (and (exact-integer? to) (>= to from))
      (%expected who "an end that is not before the start" to))
    (when (and (= period 0) (> to from))
      (%expected who "at least one character to repeat" unit))
    (string-tabulate (lambda (index) (string-ref unit (modulo (+ from index) period)))
                     (- to from))))

;; (xsubstring string start1 [end1] [start2] [end2])
;; The characters from `start1` up to `end1` of `string` repeated without end in both
;; directions.  With no `end1` that is a rotation.
(define (xsubstring string from . options) (repeated 'xsubstring string from options))

;; (string-xcopy! to at string start1 [end1] [start2] [end2])
;; Like `xsubstring`, but stores the result at position `at` of `to`.
(define (string-xcopy! to at string from . options)
  (let ((result (repeated 'string-xcopy! string from options)))
    (check-length 'string-xcopy! to at)
    (when (> (+ at (string-length result)) (string-length to))
      (%expected 'string-xcopy! "a string with room for the result" to))
    (string-copy! to at result)))
