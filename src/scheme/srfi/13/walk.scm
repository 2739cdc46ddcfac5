;;; Going through the characters of a string.

(define (fold-range who kons knil string range)
  (let-substring (start end) (who string range)
    (do ((index start (+ index 1))
         (state knil (kons (string-ref string index) state)))
        ((= index end) state))))

;; (string-fold kons knil string [start] [end])
;; Calls `(kons char state)` for each character.  The state is `knil` at first, and then
;; the last result.
(define (string-fold kons knil string . range)
  (fold-range 'string-fold (check-procedure 'string-fold kons) knil string range))

;; (string-fold-right kons knil string [start] [end])
;; Like `string-fold`, but goes from the last character to the first.
(define (string-fold-right kons knil string . range)
  (check-procedure 'string-fold-right kons)
  (let-substring (start end) ('string-fold-right string range)
    (do ((index (- end 1) (- index 1))
         (state knil (kons (string-ref string index) state)))
        ((< index start) state))))

(define (more-strings? range)
  (and (pair? range) (string? (car range))))

;; (for-each-in-range proc string [start] [end])
;; Calls `proc` on each character, from left to right.  Further strings may stand in
;; place of the range, as in R7RS.
(define (for-each-in-range proc string . range)
  (check-procedure 'string-for-each proc)
  (if (more-strings? range)
      (apply string-for-each proc string range)
      (let-substring (start end) ('string-for-each string range)
        (do ((index start (+ index 1)))
            ((= index end))
          (proc (string-ref string index))))))

;; (string-for-each-index proc string [start] [end])
;; Calls `proc` on each index, from left to right.
(define (string-for-each-index proc string . range)
  (check-procedure 'string-for-each-index proc)
  (let-substring (start end) ('string-for-each-index string range)
    (do ((index start (+ index 1)))
        ((= index end))
      (proc index))))

;; (map-range proc string [start] [end])
;; A string of the results of `proc` on each character.  Further strings may stand in
;; place of the range, as in R7RS.
(define (map-range proc string . range)
  (check-procedure 'string-map proc)
  (if (more-strings? range)
      (apply string-map proc string range)
      (string-map proc (selected 'string-map string range))))

(define (map-in-place! who proc string range)
  (let-substring (start end) (who string range)
    (do ((index start (+ index 1)))
        ((= index end))
      (string-set! string index (check-char who (proc (string-ref string index)))))))

;; (string-map! proc string [start] [end])
;; Replaces each character by the result of `proc` on it.
(define (string-map! proc string . range)
  (map-in-place! 'string-map! (check-procedure 'string-map! proc) string range))

(define (kept-chars who keep? string range)
  (let ((chars (fold-range who (lambda (char kept) (if (keep? char) (cons char kept) kept))
                           '() string range)))
    (list->string (reverse! chars))))

;; (string-filter wanted string [start] [end])
;; A string of the characters that are `wanted`: a character, a character set or a predicate.
(define (string-filter wanted string . range)
  (kept-chars 'string-filter (char-test 'string-filter wanted) string range))

;; (string-delete unwanted string [start] [end])
;; A string of the characters that are not `unwanted`: a character, a character set or
;; a predicate.
(define (string-delete unwanted string . range)
  (kept-chars 'string-delete (opposite-test 'string-delete unwanted) string range))

;; (string-reverse string [start] [end])
;; A new string of the characters in the opposite order.
(define (string-reverse string . range)
  (let ((copy (selected 'string-reverse string range)))
    (string-reverse! copy)
    copy))

;; (string-reverse! string [start] [end])
;; Puts the characters of `string` itself in the opposite order.
(define (string-reverse! string . range)
  (let-substring (start end) ('string-reverse! string range)
    (do ((low start (+ low 1))
         (high (- end 1) (- high 1)))
        ((>= low high))
      (let ((char (string-ref string low)))
        (string-set! string low (string-ref string high))
        (string-set! string high char)))))

;;; Case

;; (upcase-range string [start] [end])
;; A new string in upper case.  As in R7RS, its length may differ.
(define (upcase-range string . range)
  (string-upcase (selected 'string-upcase string range)))

;; (downcase-range string [start] [end])
;; A new string in lower case.  As in R7RS, its length may differ.
(define (downcase-range string . range)
  (string-downcase (selected 'string-downcase string range)))

;; (string-upcase! string [start] [end])
;; Replaces each character by its `char-upcase`.
(define (string-upcase! string . range)
  (map-in-place! 'string-upcase! char-upcase string range))

;; (string-downcase! string [start] [end])
;; Replaces each character by its `char-downcase`.
(define (string-downcase! string . range)
  (map-in-place! 'string-downcase! char-downcase string range))

(define (cased? char)
  (or (char-lower-case? char)
      (char-upper-case? char)
      (char-set-contains? char-set:title-case char)))

;; (string-titlecase! string [start] [end])
;; Like `string-titlecase`, but changes `string` itself.
(define (string-titlecase! string . range)
  (let-substring (start end) ('string-titlecase! string range)
    (let loop ((index start) (in-word? #f))
      (when (< index end)
        (let ((char (string-ref string index)))
          (string-set! string index (if in-word? (char-downcase char) (char-titlecase char)))
          (loop (+ index 1) (cased? char)))))))

;; (string-titlecase string [start] [end])
;; A new string in which each run of letters has a capital first, and then lower case.
(define (string-titlecase string . range)
  (let ((copy (selected 'string-titlecase string range)))
    (string-titlecase! copy)
    copy))
