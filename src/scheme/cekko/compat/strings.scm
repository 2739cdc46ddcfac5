;;; Strings and symbols, beyond SRFI 13.

;; The index, from `start` on, at which `part` first stands in `string`, or `#f`.
(define (string-search-forward part string start)
  (string-contains string part start))

;; The parts of `string`, empty ones too, between the characters that are
;; `separator`: a character, a character set or a predicate.
(define (string-split string separator)
  (unless (string? string)
    (%expected 'string-split "a string" string))
  (unless (or (char? separator) (procedure? separator) (char-set? separator))
    (%expected 'string-split "a character or a predicate or a character set" separator))
  (let split ((start 0) (parts '()))
    (let* ((end (string-index string separator start))
           (parts (cons (substring string start (or end (string-length string))) parts)))
      (if end (split (+ end 1) parts) (reverse parts)))))

;; Another name for `string-pad`.
(define string-pad-left string-pad)

;; Calls `procedure` with a port that reads `string`.
(define (call-with-input-string string procedure)
  (procedure (open-input-string string)))

;; Calls `thunk` with a current input port that reads `string`.
(define (with-input-from-string string thunk)
  (parameterize ((current-input-port (open-input-string string)))
    (thunk)))

;; The symbol whose name joins the names of `symbols`.
(define (symbol-append . symbols)
  (string->symbol (apply string-append (map symbol->string symbols))))

;; Whether the name of `a` sorts before the name of `b`.
(define (symbol<? a b)
  (string<? (symbol->string a) (symbol->string b)))
