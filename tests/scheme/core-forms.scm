;;; Variables, literals, calls, lambda, if and set! (R7RS 3 and 4.1).

(import (scheme base) (scheme case-lambda) (scheme eval) (scheme repl) (check) (notes))

(define-syntax check-refused
  (syntax-rules ()
    ((_ form part) (check-error (eval 'form (interaction-environment)) part))))

;; Every object is of one type only.
(define predicates
  (list boolean? bytevector? char? eof-object? null? number? pair? port? procedure? string?
        symbol? vector?))
(define (types-of object)
  (apply + (map (lambda (is?) (if (is? object) 1 0)) predicates)))
(check (map types-of (list #f #u8() #\a (eof-object) '() 1.5 '(1) (current-input-port) car ""
                           'a #() (make-parameter 1) (call/cc values)))
       => (make-list 14 1))

;; Literals.
(check (list '"s" '1 '#t '#\a '#(a) '#u8(1)) => (list "s" 1 #t #\a #(a) #u8(1)))
(check ''a => (list 'quote 'a))
(check '(1 . (2 . (3))) => (list 1 2 3))
(check #((+ 1 2)) => (vector (list '+ 1 2)))
(check (let ((same (lambda () '(1 2)))) (eq? (same) (same))) => #t)
(check (let ((ring '#0=(a b . #0#))) (eq? ring (cddr ring))) => #t)
(check (let ((twice '(#1=(x) #1#))) (eq? (car twice) (cadr twice))) => #t)
(check-refused () "not an expression")
(check-refused (quote) "bad syntax")
(check-refused (quote a b) "bad syntax")

;; Calls.
(check ((if #f + *) 6 7) => 42)
(check (((lambda (a) (lambda (b) (list a b))) 1) 2) => '(1 2))
(check (noted (list (note! 1) (note! 2) (note! 3))) => '(1 2 3))
(check (let ((x 1)) (list x (begin (set! x 2) x) x)) => '(1 2 2))
(check (let ((x 1)) (+ x (begin (set! x 10) x))) => 11)
(check (let ((p (list 1))) (cons (car p) (begin (set-car! p 2) (car p)))) => '(1 . 2))
(check-error (5 3) "expected a procedure")
(check-error (no-such-procedure 1) "unbound variable: no-such-procedure")
(check-error (lamda (x) x) "unbound variable: lamda")
(check-error (begin no-such-variable 1) "unbound variable: no-such-variable")
(check-error (let ((unused (car '()))) 1) "car: expected a pair")
(check-refused (list 1 . 2) "proper list")

;; Parameters.
(check ((lambda all all)) => '())
(check ((lambda (a b . rest) (list a b rest)) 1 2) => '(1 2 ()))
(check ((lambda (a . rest) (list a rest)) 1 2 3) => '(1 (2 3)))
(check (let ((given (list 1 2))) (eq? given (apply (lambda all all) given))) => #f)
(check ((lambda (a . rest) (set! rest (cons a rest)) rest) 1 2) => '(1 2))
(check-error ((lambda (a b) a) 1) "expected 2 arguments, got 1")
(check-error ((lambda () 1) 1) "got 1")
(check-error ((lambda (a b . rest) a) 1) "at least 2")
(check-refused (lambda (a a) a) "bound twice")
(check-refused (lambda (a . a) a) "bound twice")
(check-refused (lambda (1) 1) "expected a name")
(check-refused (lambda (a)) "bad syntax")

;; Calls with more arguments than an instruction can count.
(define (numbers n) (do ((n n (- n 1)) (all '() (cons n all))) ((= n 0) all)))
(define (names n)
  (map (lambda (n) (string->symbol (string-append "x" (number->string n)))) (numbers n)))
(check (eval `((lambda ,(names 300) (list x1 x256 x300)) ,@(numbers 300)) (interaction-environment))
       => '(1 256 300))
(check (eval `(let ((f (lambda ,(names 300) (lambda () (+ ,@(names 300))))))
                ((apply f ',(numbers 300))))
             (interaction-environment))
       => 45150)

;; apply.
(check (apply + '()) => 0)
(check (apply list 1 2 '(3 4)) => '(1 2 3 4))
(check (apply apply list 1 '((2 3))) => '(1 2 3))
(check (apply call/cc (list (lambda (k) (apply k '(7))))) => 7)
(check-error (apply +) "at least 2")
(check-error (apply + 1) "apply")
(check-error (apply + 1 '(2 . 3)) "apply")

;; No name is reserved.
(check (let ((if list)) (if 1 2 3)) => '(1 2 3))
(check ((lambda (lambda) (lambda 1)) -) => -1)
(check (let ((quote -)) '1) => -1)
(check (let ((define list)) (define 1 2)) => '(1 2))
(check (let ((begin list)) (begin 1 2)) => '(1 2))
(check (let ((car cdr) (+ *)) (list (car '(1 2)) (+ 3 4))) => '((2) 12))
(check-refused if "keyword")
(check-refused (set! if 1) "keyword")

;; Only #f is false.
(check (map (lambda (x) (if x 'yes 'no)) '(#f #t 0 () "" nil)) => '(no yes yes yes yes yes))
(check (noted (if (note! #f) (note! 'then))) => '(#f))
(check (if (if #f #f) 'true 'false) => 'true)
(check (map (lambda (x) (if (not (if x (not x) #t)) 1 2)) '(#t #f)) => '(1 2))
(check-refused (if) "bad syntax")
(check-refused (if 1 2 3 4) "bad syntax")

;; Assignment.
(define total 0)
(define (add! n) (set! total (+ total n)) total)
(check (list (add! 1) total (add! 2) total) => '(1 1 3 3))
(define (account balance)
  (cons (lambda () balance) (lambda (n) (set! balance (+ balance n)))))
(check (let ((a (account 0)) (b (account 0))) ((cdr a) 5) (list ((car a)) ((car b)))) => '(5 0))
(check (let* ((x 1) (before x)) (set! x 2) (list before x)) => '(1 2))
(check (let ((f (lambda () 1))) (set! f (lambda () 2)) (f)) => 2)
(check (let ((x 1)) ((lambda (x) (set! x 2)) x) x) => 1)
(define (first-then-bump a thunk) (thunk) a)
(check (let ((x 1)) (first-then-bump x (lambda () (set! x 2)))) => 1)
(check-error (set! never-defined 1) "never-defined")
(check-refused (set! (car x) 1) "set!")

;; A loop whose arguments change places.
(define (rotate n a b c) (if (= n 0) (list a b c) (rotate (- n 1) b c a)))
(check (rotate 4 1 2 3) => '(2 3 1))
(check (let swap ((n 3) (a 'a) (b 'b)) (if (= n 0) (list a b) (swap (- n 1) b a))) => '(b a))

;; case-lambda.
(define describe
  (case-lambda (() 'none) ((a) (list 'one a)) ((a b) (describe (+ a b))) ((a . rest) rest)))
(check (list (describe) (describe 1) (describe 1 2) (describe 1 2 3))
       => '(none (one 1) (one 3) (2 3)))
(check ((case-lambda (all 'first) ((a) 'second)) 1) => 'first)
(check (let* ((n 1) (f (case-lambda (() n) ((m) (set! n m))))) (f 5) (f)) => 5)
(check (apply describe '(1)) => '(one 1))
(check-error ((case-lambda ((a) a) ((a b c) a)) 1 2) "2 arguments")
(check-error ((case-lambda ((a) a) ((a b) a))) "expected 1 to 2 arguments, got 0")
(check-error ((case-lambda)) "no clause")

;; In a list or a vector, an unquote may have any number of operands.
(check `(1 (unquote (+ 1 1) (+ 1 2)) (unquote)) => '(1 2 3))
(check `#((unquote-splicing '(1) '(2 3)) (unquote-splicing) 4) => #(1 2 3 4))
(check `(a `(b (unquote ,1 ,@'(2 3)))) => '(a `(b (unquote 1 2 3))))
(check `(1 unquote a b) => '(1 unquote a b))

(check-report)
