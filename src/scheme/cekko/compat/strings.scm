;;; Strings and symbols.

(define (size-of who string)
  (if (string? string)
      (string-length string)
      (%expected who "a string" string)))

(define (character-test who wanted)
  (cond ((procedure? wanted) wanted)
        ((char? wanted) (lambda (char) (eqv? char wanted)))
        (else (%expected who "a character or a predicate" wanted))))

;; Whether `part` stands in `string` at `start`, where there must be room for it.
(define (stands-at? part string start)
  (let compare ((index 0))
    (or (= index (string-length part))
        (and (eqv? (string-ref part index) (string-ref string (+ start index)))
             (compare (+ index 1))))))

;; The first index from `start` to `last` of which `found?` holds, or `#f`.
(define (first-index start last found?)
  (cond ((> start last) #f)
        ((found? start) start)
        (else (first-index (+ start 1) last found?))))

;; Whether `string` is empty.
(define (string-null? string)
  (= (size-of 'string-null? string) 0))

;; Whether `string` begins with `prefix`.
(define (string-prefix? prefix string)
  (and (<= (size-of 'string-prefix? prefix) (size-of 'string-prefix? string))
       (stands-at? prefix string 0)))

;; Whether `string` ends with `suffix`.
(define (string-suffix? suffix string)
  (let ((start (- (size-of 'string-suffix? string) (size-of 'string-suffix? suffix))))
    (and (>= start 0) (stands-at? suffix string start))))

;; The index of the first character of `string` that is `wanted`, a character or a
;; predicate, or `#f`.
(define string-index
  (case-lambda
    ((string wanted) (string-index string wanted 0))
    ((string wanted start)
     (let ((wanted? (character-test 'string-index wanted)))
       (first-index start
                    (- (size-of 'string-index string) 1)
                    (lambda (index) (wanted? (string-ref string index))))))))

;; The search of Knuth, Morris and Pratt, which never goes back in the string.
;; For each length of a start of `part`, the longest shorter start that ends it.
(define (borders-of part)
  (let ((borders (make-vector (+ (string-length part) 1) 0)))
    (do ((index 1 (+ index 1)))
        ((>= index (string-length part)) borders)
      (vector-set! borders
                   (+ index 1)
                   (extend-match part borders (vector-ref borders index) (string-ref part index))))))

;; How much of `part` is matched once `char` follows its first `matched` characters.
(define (extend-match part borders matched char)
  (cond ((eqv? char (string-ref part matched)) (+ matched 1))
        ((= matched 0) 0)
        (else (extend-match part borders (vector-ref borders matched) char))))

;; The index at which `part` first stands in `string`, or `#f`.
(define string-contains
  (case-lambda
    ((string part) (string-contains string part 0))
    ((string part start)
     (let ((size (size-of 'string-contains string))
           (wanted (size-of 'string-contains part)))
       (and (<= (+ start wanted) size)
            (let ((borders (borders-of part)))
              (let search ((index start) (matched 0))
                (cond ((= matched wanted) (- index wanted))
                      ((= index size) #f)
                      (else (search (+ index 1)
                                    (extend-match part borders matched
                                                  (string-ref string index))))))))))))

;; The index, from `start` on, at which `part` first stands in `string`, or `#f`.
(define (string-search-forward part string start)
  (string-contains string part start))

;; `string` without the whitespace at its end.
(define (string-trim-right string)
  (do ((end (size-of 'string-trim-right string) (- end 1)))
      ((or (= end 0) (not (char-whitespace? (string-ref string (- end 1)))))
       (string-copy string 0 end))))

;; `string` without the whitespace at its start and its end.
(define (string-trim-both string)
  (let* ((size (size-of 'string-trim-both string))
         (start (string-index string (lambda (char) (not (char-whitespace? char))))))
    (string-trim-right (string-copy string (or start size)))))

;; The parts of `string`, empty ones too, between the characters that are
;; `separator`, a character or a predicate.
(define (string-split string separator)
  (let ((size (size-of 'string-split string))
        (separator? (character-test 'string-split separator)))
    (let split ((start 0) (parts '()))
      (let* ((end (string-index string separator? start))
             (parts (cons (substring string start (or end size)) parts)))
        (if end (split (+ end 1) parts) (reverse parts))))))

;; One string of `strings`, with `separator`, or else a space, between them.
(define string-join
  (case-lambda
    ((strings) (string-join strings " "))
    ((strings separator)
     (%length 'string-join strings)
     (for-each (lambda (string) (size-of 'string-join string)) (cons separator strings))
     (if (null? strings)
         ""
         (apply string-append
                (cdr (append-map (lambda (string) (list separator string)) strings)))))))

;; A new string of the characters of `string` in the opposite order.
(define (string-reverse string)
  (size-of 'string-reverse string)
  (list->string (reverse (string->list string))))

;; `string` brought to `width` by adding `fill`, or spaces, on the left, or by cutting there.
(define string-pad-left
  (case-lambda
    ((string width) (string-pad-left string width #\space))
    ((string width fill)
     (let ((excess (- (size-of 'string-pad-left string) width)))
       (if (> excess 0)
           (string-copy string excess)
           (string-append (make-string (- excess) fill) string))))))

;; Another name for `string-pad-left`.
(define string-pad string-pad-left)

;; `string` brought to `width` by adding `fill`, or spaces, on the right, or by cutting there.
(define string-pad-right
  (case-lambda
    ((string width) (string-pad-right string width #\space))
    ((string width fill)
     (let ((excess (- (size-of 'string-pad-right string) width)))
       (if (> excess 0)
           (string-copy string 0 width)
           (string-append string (make-string (- excess) fill)))))))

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
