;;; Searching for characters and for strings.

;; The predicate for what is `wanted`: a character, a character set or a predicate.
(define (char-test who wanted)
  (cond ((procedure? wanted) wanted)
        ((char? wanted) (lambda (char) (eqv? char wanted)))
        ((char-set? wanted) (lambda (char) (char-set-contains? wanted char)))
        (else (%expected who "a character or a predicate or a character set" wanted))))

(define (opposite-test who unwanted)
  (let ((unwanted? (char-test who unwanted)))
    (lambda (char) (not (unwanted? char)))))

(define (first-index wanted? string start end)
  (cond ((= start end) #f)
        ((wanted? (string-ref string start)) start)
        (else (first-index wanted? string (+ start 1) end))))

(define (last-index wanted? string start end)
  (cond ((= start end) #f)
        ((wanted? (string-ref string (- end 1))) (- end 1))
        (else (last-index wanted? string start (- end 1)))))

;; Whether `range` is only a start, which a loop of searches has moved past the end.
(define (past-end? who string range)
  (and (pair? range)
       (null? (cdr range))
       (exact-integer? (car range))
       (> (car range) (string-size who string))))

;; Whether `string` is empty.
(define (string-null? string)
  (= (string-size 'string-null? string) 0))

;; (string-index string wanted [start] [end])
;; The index of the first character that is `wanted`, or `#f`.  That is a character,
;; a character set or a predicate.
(define (string-index string wanted . range)
  (and (not (past-end? 'string-index string range))
       (let-substring (start end) ('string-index string range)
         (first-index (char-test 'string-index wanted) string start end))))

;; (string-index-right string wanted [start] [end])
;; Like `string-index`, but finds the last such character.
(define (string-index-right string wanted . range)
  (let-substring (start end) ('string-index-right string range)
    (last-index (char-test 'string-index-right wanted) string start end)))

;; (string-skip string unwanted [start] [end])
;; The index of the first character that is not `unwanted`, or `#f`.  That is a
;; character, a character set or a predicate.
(define (string-skip string unwanted . range)
  (let-substring (start end) ('string-skip string range)
    (first-index (opposite-test 'string-skip unwanted) string start end)))

;; (string-skip-right string unwanted [start] [end])
;; Like `string-skip`, but finds the last such character.
(define (string-skip-right string unwanted . range)
  (let-substring (start end) ('string-skip-right string range)
    (last-index (opposite-test 'string-skip-right unwanted) string start end)))

;; (string-count string wanted [start] [end])
;; How many characters are `wanted`: a character, a character set or a predicate.
(define (string-count string wanted . range)
  (let ((wanted? (char-test 'string-count wanted)))
    (fold-range 'string-count (lambda (char n) (if (wanted? char) (+ n 1) n)) 0 string range)))

;; Tries the characters for as long as the truth of the result is `usual`.
(define (try-chars who wanted string range usual)
  (let ((test (char-test who wanted)))
    (let-substring (start end) (who string range)
      (let loop ((index start))
        (cond ((= index end) usual)
              ((= index (- end 1)) (test (string-ref string index)))
              (else (let ((result (test (string-ref string index))))
                      (if (eq? (not result) (not usual)) (loop (+ index 1)) result))))))))

;; (string-any wanted string [start] [end])
;; The first true result of testing a character for `wanted`, or `#f`.  That is a
;; character, a character set or a predicate.
(define (string-any wanted string . range)
  (try-chars 'string-any wanted string range #f))

;; (string-every wanted string [start] [end])
;; `#f` if some character is not `wanted`, and otherwise the last test's result, or `#t`.
(define (string-every wanted string . range)
  (try-chars 'string-every wanted string range #t))

;; (string-tokenize string [wanted] [start] [end])
;; A list of the longest runs of characters that are `wanted`, or else graphic.
(define (string-tokenize string . options)
  (let* ((wanted? (char-test 'string-tokenize (first-or options char-set:graphic)))
         (unwanted? (opposite-test 'string-tokenize wanted?)))
    (let-substring (start end) ('string-tokenize string (skip options 1))
      (let loop ((start start) (tokens '()))
        (let ((start (first-index wanted? string start end)))
          (if start
              (let ((stop (or (first-index unwanted? string (+ start 1) end) end)))
                (loop stop (cons (string-copy string start stop) tokens)))
              (reverse tokens)))))))

(define (trimmed who string options left? right?)
  (let ((kept? (opposite-test who (first-or options char-whitespace?))))
    (let-substring (start end) (who string (skip options 1))
      (let* ((start (if left? (or (first-index kept? string start end) end) start))
             (last (if right? (last-index kept? string start end) (- end 1))))
        (string-copy string start (if last (+ last 1) start))))))

;; (string-trim string [unwanted] [start] [end])
;; `string` without the `unwanted` characters, or else the white space, at its start.
(define (string-trim string . options) (trimmed 'string-trim string options #t #f))

;; (string-trim-right string [unwanted] [start] [end])
;; `string` without the `unwanted` characters, or else the white space, at its end.
(define (string-trim-right string . options) (trimmed 'string-trim-right string options #f #t))

;; (string-trim-both string [unwanted] [start] [end])
;; `string` without the `unwanted` characters, or else the white space, at either end.
(define (string-trim-both string . options) (trimmed 'string-trim-both string options #t #t))

;;; The search of Knuth, Morris and Pratt, which never goes back in the text

;; How much of `pattern` is matched once `char` follows `matched` of its characters.
(define (extend-match pattern restarts char matched same? offset)
  (cond ((< matched 0) 0)
        ((same? char (string-ref pattern (+ offset matched))) (+ matched 1))
        (else (extend-match pattern restarts char (vector-ref restarts matched) same? offset))))

(define (restarts-of pattern same? start end)
  (let ((restarts (make-vector (- end start) -1)))
    ;; `border` is the length of the longest shorter prefix that ends the first `index`.
    (do ((index 0 (+ index 1))
         (border -1 (extend-match pattern restarts (string-ref pattern (+ start index))
                                  border same? start)))
        ((= index (- end start)) restarts)
      ;; There is no point in trying again with the character that has just failed.
      (when (>= border 0)
        (vector-set! restarts
                     index
                     (if (same? (string-ref pattern (+ start index))
                                (string-ref pattern (+ start border)))
                         (vector-ref restarts border)
                         border))))))

(define (find-part who string part ranges same?)
  (let-substrings (start end part-start part-end) (who string part ranges)
    (let ((size (- part-end part-start)))
      (and (<= size (- end start))
           (let ((restarts (restarts-of part same? part-start part-end)))
             (let search ((index start) (matched 0))
               (cond ((= matched size) (- index size))
                     ((= index end) #f)
                     (else (search (+ index 1)
                                   (extend-match part restarts (string-ref string index)
                                                 matched same? part-start))))))))))

;; (string-contains string part [start1] [end1] [start2] [end2])
;; The index at which `part` first stands in `string`, or `#f`.
(define (string-contains string part . ranges)
  (and (not (past-end? 'string-contains string ranges))
       (find-part 'string-contains string part ranges eq?)))

;; (string-contains-ci string part [start1] [end1] [start2] [end2])
;; Like `string-contains`, but ignores case.
(define (string-contains-ci string part . ranges)
  (find-part 'string-contains-ci string part ranges char-ci=?))

;; (make-kmp-restart-vector string [same?] [start] [end])
;; For each index of the pattern `string`, the one to try next when it fails to match,
;; or -1.  Characters are compared by `same?`, or else `char=?`.
(define (make-kmp-restart-vector string . options)
  (let ((same? (check-procedure 'make-kmp-restart-vector (first-or options char=?))))
    (let-substring (start end) ('make-kmp-restart-vector string (skip options 1))
      (restarts-of string same? start end))))

(define (check-pattern who pattern restarts same? offset)
  (check-procedure who same?)
  (check-index who offset 0 (- (string-size who pattern) (vector-size who restarts))))

;; How much of the pattern, which starts at `start` in `string`, is matched once `char`
;; follows `index` of its characters.
(define (kmp-step string restarts char index same? start)
  (check-pattern 'kmp-step string restarts same? start)
  (check-index 'kmp-step index 0 (- (vector-length restarts) 1))
  (extend-match string restarts (check-char 'kmp-step char) index same? start))

;; (string-kmp-partial-search part restarts string index [same?] [start1] [start2] [end2])
;; Goes on searching for `part`, of which `index` characters are matched, in `string`.
;; Returns the negated index after a whole match, or else how many are matched at the end.
(define (string-kmp-partial-search part restarts string index . options)
  (let ((who 'string-kmp-partial-search)
        (same? (first-or options char=?))
        (offset (first-or (skip options 1) 0)))
    (check-pattern who part restarts same? offset)
    (let-substring (start end) (who string (skip options 2))
      (let search ((at start) (matched (check-index who index 0 (vector-length restarts))))
        (cond ((= matched (vector-length restarts)) (- at))
              ((= at end) matched)
              (else (search (+ at 1)
                            (extend-match part restarts (string-ref string at)
                                          matched same? offset))))))))
