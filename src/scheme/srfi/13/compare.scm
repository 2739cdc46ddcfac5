;;; Comparing strings, character by character.  Case is ignored by `char-foldcase`.

;; How many of at most `limit` characters agree, from `i` in `a` and `j` in `b`, by `step`.
(define (agreeing ci? a i b j step limit)
  (let loop ((count 0) (i i) (j j))
    (if (and (< count limit)
             (let ((x (string-ref a i)) (y (string-ref b j)))
               (or (eq? x y) (and ci? (char-ci=? x y)))))
        (loop (+ count 1) (+ i step) (+ j step))
        count)))

;; The length of the common prefix or suffix or, if `whole?`, whether that is all of `a`.
(define (common who ci? suffix? whole? a b ranges)
  (let-substrings (i a-end j b-end) (who a b ranges)
    (let* ((limit (min (- a-end i) (- b-end j)))
           (count (if suffix?
                      (agreeing ci? a (- a-end 1) b (- b-end 1) -1 limit)
                      (agreeing ci? a i b j 1 limit))))
      (if whole? (= count (- a-end i)) count))))

;; Calls one of three procedures, by the order of `a` and `b`, on the index in `a` at
;; which they part.
(define (compare who ci? a b ranges if-less if-equal if-greater)
  (let-substrings (i a-end j b-end) (who a b ranges)
    (let* ((count (agreeing ci? a i b j 1 (min (- a-end i) (- b-end j))))
           (i (+ i count))
           (j (+ j count)))
      (cond ((= i a-end) (if (= j b-end) (if-equal i) (if-less i)))
            ((= j b-end) (if-greater i))
            (((if ci? char-ci<? char<?) (string-ref a i) (string-ref b j)) (if-less i))
            (else (if-greater i))))))

(define (checked-compare who ci? a b ranges . procedures)
  (for-each (lambda (procedure) (check-procedure who procedure)) procedures)
  (apply compare who ci? a b ranges procedures))

(define (yes index) #t)
(define (no index) #f)

;; (string-compare a b if-less if-equal if-greater [start1] [end1] [start2] [end2])
;; Calls one of three procedures, by the order of `a` and `b`, on the index in `a` of
;; their first difference.
(define (string-compare a b if-less if-equal if-greater . ranges)
  (checked-compare 'string-compare #f a b ranges if-less if-equal if-greater))

;; (string-compare-ci a b if-less if-equal if-greater [start1] [end1] [start2] [end2])
;; Like `string-compare`, but ignores case.
(define (string-compare-ci a b if-less if-equal if-greater . ranges)
  (checked-compare 'string-compare-ci #t a b ranges if-less if-equal if-greater))

;; (string= a b [start1] [end1] [start2] [end2])
;; Whether `a` has the same characters as `b`.
(define (string= a b . ranges) (compare 'string= #f a b ranges no yes no))

;; (string<> a b [start1] [end1] [start2] [end2])
;; Whether `a` differs from `b`.
(define (string<> a b . ranges) (compare 'string<> #f a b ranges yes no yes))

;; (string< a b [start1] [end1] [start2] [end2])
;; Whether `a` sorts before `b`.
(define (string< a b . ranges) (compare 'string< #f a b ranges yes no no))

;; (string> a b [start1] [end1] [start2] [end2])
;; Whether `a` sorts after `b`.
(define (string> a b . ranges) (compare 'string> #f a b ranges no no yes))

;; (string<= a b [start1] [end1] [start2] [end2])
;; Whether `a` does not sort after `b`.
(define (string<= a b . ranges) (compare 'string<= #f a b ranges yes yes no))

;; (string>= a b [start1] [end1] [start2] [end2])
;; Whether `a` does not sort before `b`.
(define (string>= a b . ranges) (compare 'string>= #f a b ranges no yes yes))

;; (string-ci= a b [start1] [end1] [start2] [end2])
;; Whether `a` has the same characters as `b`, when case is ignored.
(define (string-ci= a b . ranges) (compare 'string-ci= #t a b ranges no yes no))

;; (string-ci<> a b [start1] [end1] [start2] [end2])
;; Whether `a` differs from `b`, when case is ignored.
(define (string-ci<> a b . ranges) (compare 'string-ci<> #t a b ranges yes no yes))

;; (string-ci< a b [start1] [end1] [start2] [end2])
;; Whether `a` sorts before `b`, when case is ignored.
(define (string-ci< a b . ranges) (compare 'string-ci< #t a b ranges yes no no))

;; (string-ci> a b [start1] [end1] [start2] [end2])
;; Whether `a` sorts after `b`, when case is ignored.
(define (string-ci> a b . ranges) (compare 'string-ci> #t a b ranges no no yes))

;; (string-ci<= a b [start1] [end1] [start2] [end2])
;; Whether `a` does not sort after `b`, when case is ignored.
(define (string-ci<= a b . ranges) (compare 'string-ci<= #t a b ranges yes yes no))

;; (string-ci>= a b [start1] [end1] [start2] [end2])
;; Whether `a` does not sort before `b`, when case is ignored.
(define (string-ci>= a b . ranges) (compare 'string-ci>= #t a b ranges no yes yes))

;; (string-prefix? prefix string [start1] [end1] [start2] [end2])
;; Whether `string` begins with `prefix`.
(define (string-prefix? prefix string . ranges)
  (common 'string-prefix? #f #f #t prefix string ranges))

;; (string-prefix-ci? prefix string [start1] [end1] [start2] [end2])
;; Like `string-prefix?`, but ignores case.
(define (string-prefix-ci? prefix string . ranges)
  (common 'string-prefix-ci? #t #f #t prefix string ranges))

;; (string-prefix-length a b [start1] [end1] [start2] [end2])
;; The length of the longest string that both `a` and `b` begin with.
(define (string-prefix-length a b . ranges)
  (common 'string-prefix-length #f #f #f a b ranges))

;; (string-prefix-length-ci a b [start1] [end1] [start2] [end2])
;; Like `string-prefix-length`, but ignores case.
(define (string-prefix-length-ci a b . ranges)
  (common 'string-prefix-length-ci #t #f #f a b ranges))

;; (string-suffix? suffix string [start1] [end1] [start2] [end2])
;; Whether `string` ends with `suffix`.
(define (string-suffix? suffix string . ranges)
  (common 'string-suffix? #f #t #t suffix string ranges))

;; (string-suffix-ci? suffix string [start1] [end1] [start2] [end2])
;; Like `string-suffix?`, but ignores case.
(define (string-suffix-ci? suffix string . ranges)
  (common 'string-suffix-ci? #t #t #t suffix string ranges))

;; (string-suffix-length a b [start1] [end1] [start2] [end2])
;; The length of the longest string that both `a` and `b` end with.
(define (string-suffix-length a b . ranges)
  (common 'string-suffix-length #f #t #f a b ranges))

;; (string-suffix-length-ci a b [start1] [end1] [start2] [end2])
;; Like `string-suffix-length`, but ignores case.
(define (string-suffix-length-ci a b . ranges)
  (common 'string-suffix-length-ci #t #t #f a b ranges))

(define (bounded-hash who hasher string options)
  (let ((code (hasher (selected who string (skip options 1))))
        (bound (check-count who (first-or options 0))))
    (if (= bound 0) code (remainder code bound))))

;; (hash-range string [bound] [start] [end])
;; An integer, below `bound` unless that is 0, that is the same for strings that are `string=`.
(define (hash-range string . options)
  (bounded-hash 'string-hash string-hash string options))

;; (string-hash-ci string [bound] [start] [end])
;; Like `string-hash`, but ignores case.
(define (string-hash-ci string . options)
  (bounded-hash 'string-hash-ci string-ci-hash string options))
