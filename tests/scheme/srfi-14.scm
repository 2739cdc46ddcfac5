;;; SRFI 14: sets of characters.  What scans all of Unicode is in tests/embed/unicode.rs.

(import (scheme base) (scheme char) (scheme charset) (check))

(define set string->char-set)
(define text char-set->string)
(define (both thunk) (call-with-values thunk (lambda sets (map text sets))))

(check (map char-set? (list (char-set) "a" #\a)) => '(#t #f #f))
(check (text (char-set #\c #\λ #\a #\b #\a)) => "abcλ")
(check (char-set->list (list->char-set '(#\z #\a) (set "m"))) => '(#\a #\m #\z))
(check (map text (map ->char-set (list "ba" #\c (set "d")))) => '("ab" "c" "d"))
(check (list (char-set=) (char-set= (set "ab") (set "ba") (set "aab")) (char-set= (set "a") (set "b")))
       => '(#t #t #f))
(check (list (char-set<=) (char-set<= (set "") (set "b") (set "abc")) (char-set<= (set "ad") (set "abc")))
       => '(#t #t #f))
(check (= (char-set-hash (set "abc")) (char-set-hash (ucs-range->char-set 97 100) 0)) => #t)
(check (< -1 (char-set-hash (set "abc") 7) 7) => #t)

;; Walking.
(check (char-set-fold cons '() (set "acb")) => '(#\c #\b #\a))
(check (let ((seen '())) (char-set-for-each (lambda (c) (set! seen (cons c seen))) (set "xa")) seen)
       => '(#\x #\a))
(check (text (char-set-map char-upcase (set "aAb"))) => "AB")
(check (char-set-count char-numeric? (set "a1b2")) => 2)
(check (list (char-set-any digit-value (set "!57")) (char-set-any digit-value (set ""))) => '(5 #f))
(check (map (lambda (s) (char-set-every digit-value (set s))) '("" "57" "!5")) => '(#t 7 #f))
(check (let ((chars (set "abz")))
         (do ((cursor (char-set-cursor chars) (char-set-cursor-next chars cursor))
              (seen '() (cons (char-set-ref chars cursor) seen)))
             ((end-of-char-set? cursor) seen)))
       => '(#\z #\b #\a))

;; Making.
(check (text (char-set-unfold null? car cdr '(#\b #\a) (set "z"))) => "abz")
(check (text (char-set-filter char-numeric? (set "a1b2") (set "z"))) => "12z")
(check (text (ucs-range->char-set 97 100 #t (set "1"))) => "1abc")
(check (map char-set-size (list (ucs-range->char-set #xD7FF #xE001) (ucs-range->char-set 5 5 #t)
                                (ucs-range->char-set #x10FFFF #x200000)))
       => '(2 0 1))
(check (map text (list (list->char-set! '(#\a) (set "b")) (string->char-set! "a" (set "b"))
                       (char-set-filter! char? (set "a") (set "b"))
                       (ucs-range->char-set! 97 98 #f (set "b"))
                       (char-set-unfold! null? car cdr '(#\a) (set "b"))))
       => '("ab" "ab" "ab" "ab" "ab"))

;; Algebra, with and without reuse.
(for-each (lambda (operations expected)
            (for-each (lambda (operate)
                        (check (text (operate (set "abcx") (set "bcd") (set "cz"))) => expected))
                      operations))
          (list (list char-set-union char-set-union!)
                (list char-set-intersection char-set-intersection!)
                (list char-set-difference char-set-difference!)
                (list char-set-xor char-set-xor!))
          '("abcdxz" "c" "ax" "acdxz"))
(check (both (lambda () (char-set-diff+intersection (set "abc") (set "a") (set "cd")))) => '("b" "ac"))
(check (both (lambda () (char-set-diff+intersection! (set "abc") (set "a")))) => '("bc" "a"))
(check (map text (list (char-set-adjoin (set "ac") #\b) (char-set-delete (set "abc") #\b #\z)))
       => '("abc" "ac"))
(check (char-set= (char-set-intersection) (char-set-complement (char-set-union)) char-set:full) => #t)
(check (char-set-size (char-set-complement! (set "a"))) => (- #x110000 #x800 1))
(check (let* ((a (set "a")) (copy (char-set-copy a)))
         (char-set-delete! (char-set-adjoin! a #\b) #\a)
         (map text (list a copy)))
       => '("b" "a"))
(check (begin (char-set-adjoin! char-set:empty #\a) (text char-set:empty)) => "")

;; The standard sets.
(check (map (lambda (chars) (text (char-set-filter (lambda (c) (char-set-contains? chars c))
                                                   (set "\t\n !$5Aazǅλ"))))
            (list char-set:lower-case char-set:upper-case char-set:title-case char-set:letter
                  char-set:digit char-set:letter+digit char-set:hex-digit char-set:punctuation
                  char-set:symbol char-set:graphic char-set:whitespace char-set:blank
                  char-set:iso-control char-set:ascii))
       => '("azλ" "A" "ǅ" "Aazǅλ" "5" "5Aazǅλ" "5Aa" "!" "$" "!$5Aazǅλ" "\t\n " "\t " "\t\n"
            "\t\n !$5Aaz"))

(check-error (char-set 1) "char-set: expected a character, got 1")
(check-error (char-set-union (set "a") "b") "char-set-union: expected a character set, got \"b\"")
(check-error (char-set-contains? (set "a") "a") "char-set-contains?: expected a character")
(check-error (char-set-map char->integer (set "a")) "char-set-map: expected a character, got 97")
(check-error (char-set-ref (set "") (char-set-cursor (set ""))) "char-set-ref: expected a cursor")
(check-error (ucs-range->char-set #xD7FF #xD801 #t) "every code point is a character")
(check-error (list->char-set '(#\a . #\b)) "list->char-set: expected a list")

(check-report)
