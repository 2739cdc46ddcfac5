;;; The lexical syntax, through `read`.

(import (scheme base) (scheme eval) (scheme read) (check))

(define (parse text) (read (open-input-string text)))

(define (parse-all text)
  (let ((port (open-input-string text)))
    (let loop ((data '()))
      (let ((datum (read port)))
        (if (eof-object? datum) (reverse data) (loop (cons datum data)))))))

(define (codes string) (map char->integer (string->list string)))
(define (names text) (map symbol->string (parse-all text)))

;; Lists, vectors and abbreviations.
(check (parse "(1 . (2 . (3 . ())))") => (list 1 2 3))
(check (parse "[1 (2) . 3]") => (cons 1 (cons (list 2) 3)))
(check (parse "(1 .5)") => (list 1 0.5))
(check (parse "#(1 #(2) #U8(#xff 0))") => (vector 1 (vector 2) (bytevector 255 0)))
(check (parse "`(,a ,@b . ,c)")
       => '(quasiquote ((unquote a) (unquote-splicing b) unquote c)))
(check (parse "' ;\n a") => (list 'quote 'a))
(check (parse-all "#T #False #true(1)") => (list #t #f #t (list 1)))

;; A token that is not a number is a symbol.
(check (names "+ - ... 1+ -1+ ->x .a +.a a.b x' Hi λ")
       => '("+" "-" "..." "1+" "-1+" "->x" ".a" "+.a" "a.b" "x'" "Hi" "λ"))
(check (names "|a b|c|| |\\x3bb;\\|\\t|") => '("a b" "c" "" "λ|\t"))
(check (parse-all "+7 -0 4611686018427387904 #x-1f #e1.5 1e2")
       => (list 7 0 (expt 2 62) -31 (/ 3 2) 100.0))

;; Characters.
(check (map char->integer (parse-all "#\\x #\\x41 #\\( #\\) #\\  #\\; #\\Space #\\nul #\\λ"))
       => '(120 65 40 41 32 59 32 0 955))
(check (parse "(#\\a)") => (list #\a))

;; Strings.
(check (codes (parse "\"\\a\\b\\t\\n\\r\\\"\\\\\\|\\x0;\"")) => '(7 8 9 10 13 34 92 124 0))
(check (parse "\"a\r\nb\rc\"") => "a\nb\nc")
(check (parse "\"a \\\t\r\n   b\"") => "a b")
(check (let ((string (parse "\"abc\""))) (string-set! string 0 #\λ) string) => "λbc")

;; Comments.
(check (parse-all "1 ; x\r2 #| a #| b |# ||# 3 #;(4 #;5) #; #; 6 7 8") => '(1 2 3 8))
(check (parse "(1 #;2 . #;3 4 #;5)") => (cons 1 4))
(check (eof-object? (parse " #;a ; b")) => #t)

;; A directive lasts for the rest of its port, and for no other.
(check (names "A #!fold-case B |C| D #!no-fold-case E") => '("A" "b" "C" "d" "E"))
(check (begin (parse "#!fold-case A") (symbol->string (parse "B"))) => "B")
(check (parse "#!fold-case #\\A") => #\A)

;; Labels.
(check (let ((x (parse "(#7=(a) #7#)"))) (eq? (car x) (cadr x))) => #t)
(check (let ((x (parse "#0=(a . #0#)"))) (eq? x (cdr x))) => #t)
(check (let ((x (parse "#0=#(#1='#0# #1#)")))
         (list (eq? x (cadr (vector-ref x 0))) (eq? (vector-ref x 0) (vector-ref x 1))))
       => '(#t #t))
(check-error (parse-all "#0=a #0#") "no #0= comes before")

;; No more than the datum is consumed.
(check (let* ((port (open-input-string "abc def\n(x) rest"))
              (a (read port)) (b (read-line port)) (c (read port)) (d (read-line port)))
         (list a b c d))
       => '(abc " def" (x) " rest"))

;; Every mistake is a read error, and reading goes on after it.
(define (outcome port)
  (guard (condition ((read-error? condition) 'read-error))
    (read port)))

(for-each (lambda (text) (check (outcome (open-input-string text)) => 'read-error))
          '("(" ")" "(]" "." "(. a)" "(a .)" "(a . b c)" "(a . . b)" "'" "#;" "#" "#\\"
            "#\\xd800" "\"a" "\"\\" "\"\\ a\"" "|a" "#|" "#u8(a)" "#u8(1.0)" "#tx" "#!x"))
(check (let* ((port (open-input-string "#z 5")) (first (outcome port)))
         (list first (outcome port)))
       => '(read-error 5))

;; Another Scheme's syntax is skipped after #; and in a clause that is not taken.
(check '(1 #;#:key #;#'(a #,@b) #;#vu8(1 2) #;#!optional #;#\x110000 #;#&(x) #;#{a )}# #;#rx"(" 2
           #;#hash((a . #%b)) #;#2((1) (2)) #;'#`#;#:x y #;#/[(]\//i #;"\e" #;#e1/0 #;#px#"(" 3)
       => '(1 2 3))
(check (cond-expand (guile (define* (f #:optional x) #nil) #f32(1.0))
                    (chicken #> int f(void) { return ')'; } <# #<<END
an open ( and a lone "
END
                             #$x)
                    ((or mit racket) '(#[pair 12] #*101 (a #!eof . < . b) #s(p 1)))
                    (else (cond-expand (chez #3%car) (else 'portable))))
       => 'portable)
(check (read (open-input-string "#;(a #:b) #;#'c d")) => 'd)
(check-error (read (open-input-string "(cond-expand (guile #&a))")) "unknown syntax #&")
(check-error (read (open-input-string "(#;#&)")) "unknown syntax #&")
(define-syntax for-guile (syntax-rules () ((_) (cond-expand (guile (list #:a)) (else 1)))))
(check (for-guile) => 1)
(check-error (eval '(cond-expand (cekko (list #%a)) (else 1)) (environment '(scheme base)))
             "unknown syntax #%a")

(check-report)
