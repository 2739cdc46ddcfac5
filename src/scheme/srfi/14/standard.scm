;;; The standard sets.  Those that R7RS has a predicate for agree with it.

(define (constant edges) (make-char-set edges #f #t))
(define (tested test) (make-char-set #f test #t))

;; The edges that lie these distances apart, the first of them from 0.
(define (gaps->edges gaps)
  (let ((edges (vector-copy gaps)))
    (do ((index 1 (+ index 1)))
        ((= index (vector-length edges)) edges)
      (vector-set! edges index (+ (vector-ref edges (- index 1)) (vector-ref gaps index))))))

;; The set of no characters.
(define char-set:empty (constant '#()))

;; The set of all characters.
(define char-set:full (constant all-edges))

;; The 128 characters of ASCII.
(define char-set:ascii (constant '#(0 128)))

;; The characters that are `char-lower-case?`.
(define char-set:lower-case (tested char-lower-case?))

;; The characters that are `char-upper-case?`.
(define char-set:upper-case (tested char-upper-case?))

;; The ligatures that begin with a capital: Unicode's category Lt.
(define char-set:title-case (constant (gaps->edges title-case-gaps)))

;; The characters that are `char-alphabetic?`.
(define char-set:letter (tested char-alphabetic?))

;; The characters that are `char-numeric?`.
(define char-set:digit (make-char-set (gaps->edges digit-gaps) char-numeric? #t))

;; The characters that are `char-alphabetic?` or `char-numeric?`.
(define char-set:letter+digit
  (tested (lambda (char) (or (char-alphabetic? char) (char-numeric? char)))))

;; The digits of ASCII, and the letters from A to F in both cases.
(define char-set:hex-digit (constant '#(#x30 #x3A #x41 #x47 #x61 #x67)))

;; The characters in Unicode's categories of punctuation.
(define char-set:punctuation (constant (gaps->edges punctuation-gaps)))

;; The characters in Unicode's categories of symbols, such as `+` and `$`.
(define char-set:symbol (constant (gaps->edges symbol-gaps)))

;; The letters, marks, numbers, punctuation and symbols of Unicode.
(define char-set:graphic (constant (gaps->edges graphic-gaps)))

;; The characters that are `char-whitespace?`.
(define char-set:whitespace (make-char-set (gaps->edges whitespace-gaps) char-whitespace? #t))

;; The tab, and the spaces that stay within a line.
(define char-set:blank (constant (gaps->edges blank-gaps)))

;; The characters that are graphic or white space.
(define char-set:printing
  (constant (union (gaps->edges graphic-gaps) (gaps->edges whitespace-gaps))))

;; The control characters of ASCII and Latin-1.
(define char-set:iso-control (constant '#(0 #x20 #x7F #xA0)))
