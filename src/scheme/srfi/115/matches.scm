;;; Searching, and what is done with matches.

;; A compiled regular expression, and the SRE that it was made of.
(define-record-type <regexp>
  (make-regexp sre text names) regexp? (sre regexp->sre) (text text-of) (names names-of))

;; What a search has found.
(define-record-type <match> (make-match names string places) regexp-match?
  (names match-names) (string match-string) (places match-places))

;; Compiles `sre`.
(define (regexp sre . flags)
  (if (regexp? sre)
      sre
      (let-values (((text names) (translate sre)))
        (%regexp-matches text "" 0 0 1)
        (make-regexp sre text names))))

;; The regular expression of the quasiquoted SREs in sequence.
(define-syntax rx
  (syntax-rules ()
    ((_ sre ...) (regexp `(: sre ...)))))

;; Whether `regexp` takes `object`.
(define (valid-sre? object) (%catch (lambda () (regexp object) #t) (lambda (raised) #f)))

(define (matches who sre whole? string range most)
  (let ((compiled (regexp sre)))
    (let-range (start end) (who (string-size who string) range)
      (map (lambda (places) (make-match (names-of compiled) string places))
           (%regexp-matches (if whole? (string-append "\\A(?:" (text-of compiled) ")\\z")
                                (text-of compiled))
                            string start end (or most (+ end 1)))))))

;; The match of all of `string`, or of a range of it, or `#f`.
(define (regexp-matches sre string . range)
  (find values (matches 'regexp-matches sre #t string range 1)))

;; Whether all of `string`, or a range of it, matches.
(define (regexp-matches? sre string . range) (pair? (matches 'regexp-matches? sre #t string range 1)))

;; The first match in `string`, or `#f`.
(define (regexp-search sre string . range)
  (find values (matches 'regexp-search sre #f string range 1)))

;; The number of submatches.
(define (regexp-match-count match) (length (match-names match)))

(define (place match field side)
  (let ((at (lambda (index) (vector-ref (match-places match) (+ (* 2 index) side)))))
    (cond ((not (symbol? field))
           (at (check-index 'regexp-match-submatch field 0 (regexp-match-count match))))
          ((memq field (match-names match))
           (any (lambda (name index) (and (eq? name field) (at index)))
                (match-names match) (iota (regexp-match-count match) 1)))
          (else (%expected 'regexp-match-submatch "the name of a submatch" field)))))

;; Where the submatch of that number or name starts, or `#f`.
(define (regexp-match-submatch-start match field) (place match field 0))

;; Where the submatch of that number or name ends, or `#f`.
(define (regexp-match-submatch-end match field) (place match field 1))

;; The text of the submatch of that number or name, or `#f`.
(define (regexp-match-submatch match field)
  (and (place match field 0)
       (substring (match-string match) (place match field 0) (place match field 1))))

;; The text of the match and of each submatch.
(define (regexp-match->list match)
  (list-tabulate (+ (regexp-match-count match) 1)
                 (lambda (index) (regexp-match-submatch match index))))

;; Calls `(combine index match string result)` on each match, where `index` is the end of the one
;; before, and last `finish` likewise, with `#f` for the match.  A range may follow.
(define (regexp-fold sre combine initial string . more)
  (let next ((found (matches 'regexp-fold sre #f string (skip more 1) #f))
             (index (first-or (skip more 1) 0))
             (result initial))
    (cond ((pair? found)
           (next (cdr found) (place (car found) 0 1) (combine index (car found) string result)))
          ((pair? more) ((car more) index #f string result))
          (else result))))

;; The texts between matches and those of the matches, in turn.  Empty matches do not count.
(define (pieces who sre string range)
  (let next ((found (matches who sre #f string range #f)) (index (first-or range 0)))
    (cond ((null? found)
           (list (substring string index (first-or (skip range 1) (string-length string)))))
          ((= (place (car found) 0 0) (place (car found) 0 1)) (next (cdr found) index))
          (else (cons* (substring string index (place (car found) 0 0))
                       (regexp-match-submatch (car found) 0)
                       (next (cdr found) (place (car found) 0 1)))))))

(define (every-other items)
  (unfold null? car (lambda (items) (skip items 2)) items))

;; The texts of the matches that are not empty.
(define (regexp-extract sre string . range)
  (every-other (cdr (pieces 'regexp-extract sre string range))))

;; The texts between the matches.
(define (regexp-split sre string . range) (every-other (pieces 'regexp-split sre string range)))

;; The texts between the matches and those of the matches, in turn.
(define (regexp-partition sre string . range)
  (let ((all (pieces 'regexp-partition sre string range)))
    (if (and (pair? (cdr all)) (string-null? (last all))) (drop-right all 1) all)))

(define (replaced string start end found replacement)
  (define (text match part)
    (cond ((string? part) part)
          ((procedure? part) (part match))
          ((list? part) (string-concatenate (map (lambda (part) (text match part)) part)))
          ((eq? part 'pre) (substring string start (place match 0 0)))
          ((eq? part 'post) (substring string (place match 0 1) end))
          (else (or (regexp-match-submatch match part) ""))))
  (let next ((found found) (index start) (parts '()))
    (if (null? found)
        (string-concatenate-reverse parts (substring string index end))
        (next (cdr found)
              (place (car found) 0 1)
              (cons* (text (car found) replacement) (substring string index (place (car found) 0 0))
                     parts)))))

;; `string` with `replacement` for the first match.  A range and the number of another match may follow.
(define (regexp-replace sre string replacement . more)
  (let ((start (first-or more 0))
        (end (or (first-or (skip more 1) #f) (string-length string)))
        (index (first-or (skip more 2) 0)))
    (replaced string start end
              (skip (matches 'regexp-replace sre #f string (list start end) (+ index 1)) index)
              replacement)))

;; `string` with `replacement` for every match: a string, a submatch, `pre`, `post`, or a list of those.
(define (regexp-replace-all sre string replacement . range)
  (let-range (start end) ('regexp-replace-all (string-length string) range)
    (replaced string start end (matches 'regexp-replace-all sre #f string range #f) replacement)))
