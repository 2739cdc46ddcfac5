;;; syntax-case, and the other kinds of procedural macro.

(import (scheme base) (scheme cxr) (scheme eval) (scheme repl) (cekko gc) (cekko syntax) (cekko weak)
        (check))

(define (evaluate form) (eval form (interaction-environment)))

;;; Hygiene, both ways and through syntax-rules

(define-syntax either
  (lambda (form)
    (syntax-case form ()
      ((_) #'#f)
      ((_ only) #'only)
      ((_ first rest ...) #'(let ((t first)) (if t t (either rest ...)))))))
(define-syntax through-rules (syntax-rules () ((_ e) (let ((t 1)) (either #f (+ t e))))))
(check (let ((t 5) (if list)) (either #f t)) => 5)
(check (let ((t 5)) (through-rules t)) => 6)
(check (let ((x 1))
         (let-syntax ((get (lambda (form) #'x)))
           (let ((x 2)) (list x get (get)))))
       => '(2 1 1))

;;; Patterns, fenders and literals

(define-syntax shape
  (lambda (form)
    (syntax-case form (else)
      ((_ else) #''else)
      ((_ name) (identifier? #'name) #''name-only)
      ((_ #(a b ...)) #''(b ... a))
      ((_ (a b ...) ... . tail) #''((a ...) (b ... ...) tail)))))
(check (list (shape else) (let ((else 1)) (shape else)) (shape #(1 2 3))) => '(else name-only (2 3 1)))
(check (shape (1 2 3) (4) . 5) => '((1 4) (2 3) 5))
(check (syntax-case '(1 (2 3)) () ((a (b ...)) (syntax->datum #'(b ... a (... ...))))) => '(2 3 1 ...))
(check-error (evaluate '(syntax-case 1 () (a a))) "a pattern variable is used outside a template")
(check-error (evaluate '(syntax-case 1 () ((a ...) #'a))) "too few ellipses")

;;; Breaking hygiene on purpose

(define-syntax loop
  (lambda (form)
    (syntax-case form ()
      ((keyword body ...)
       (with-syntax ((stop (datum->syntax #'keyword 'stop)))
         #'(call/cc (lambda (stop) (let again () body ... (again)))))))))
(define-syntax count-to
  (syntax-rules () ((_ n) (let ((i 0)) (loop (if (= i n) (stop i)) (set! i (+ i 1)))))))
(check (loop (stop 'out)) => 'out)
(check (let ((stop 3)) (count-to stop)) => 3)

;;; Definitions, at top level and in bodies

(define (joined context . parts)
  (datum->syntax context
                 (string->symbol (apply string-append (map symbol->string (syntax->datum parts))))))
(define-syntax define-fields
  (lambda (form)
    (syntax-case form ()
      ((_ name field ...)
       #`(begin
           (define (name field ...) (hidden field ...))
           #,@(let next ((fields #'(field ...)) (index 0))
                (if (null? fields)
                    '()
                    (cons #`(define (#,(joined #'name #'name '- (car fields)) it) (vector-ref it #,index))
                          (next (cdr fields) (+ index 1)))))
           (define-as hidden vector))))))
(define-syntax define-as (lambda (form) (syntax-case form () ((_ name value) #'(define name value)))))
(define-fields point x y)
(check (point-y (point 1 2)) => 2)
(check (let ()
         (define (early) (late-a (late 7)))
         (define-fields late a)
         (define-syntax twice (lambda (form) #`(* 2 #,(cadr (syntax->list form)))))
         (twice (early)))
       => 14)
(begin
  (define (helper) #''helped)
  (define-syntax with-helper (lambda (form) (helper)))
  (check (with-helper) => 'helped))
(check-error (evaluate '(let ((n 1)) (define-syntax m (lambda (form) n)) (m)))
             "n has no value yet when a macro's procedure runs")
(check-error (evaluate '(define-syntax five 5)) "expected a syntax-rules form or a procedure")

;;; Macros that make macros, and temporaries

(define-syntax define-constant-macro
  (lambda (form)
    (syntax-case form ()
      ((_ name value) #'(define-syntax name (lambda (inner) #`(list value #,(+ 1 2))))))))
(define-constant-macro three 'is)
(check (three) => '(is 3))
(define-syntax rotate!
  (lambda (form)
    (syntax-case form ()
      ((_ first rest ...)
       (with-syntax (((t u ...) (generate-temporaries #'(first rest ...))))
         #'(let ((t first) (u rest) ...) (set!-all (first rest ...) (u ... t))))))))
(define-syntax set!-all
  (let () (syntax-rules () ((_ (name ...) (value ...)) (begin (set! name value) ...)))))
(check (let ((t 1) (u 2) (v 3)) (rotate! t u v) (list t u v)) => '(2 3 1))
(check (syntax->datum #`(1 #`(2 #,(3 #,(+ 2 2))) #(#,@'(5 6)) . #,7))
       => '(1 (quasisyntax (2 (unsyntax (3 4)))) #(5 6) . 7))

;;; Identifiers

(define-syntax same?
  (lambda (form)
    (syntax-case form ()
      ((_ a b) #`(list #,(bound-identifier=? #'a #'b) #,(free-identifier=? #'a #'b))))))
(define-syntax same-as-car? (syntax-rules () ((_ a) (same? a car))))
(check (list (same? car car) (same-as-car? car) (let ((car 1)) (same-as-car? car)))
       => '((#t #t) (#f #t) (#f #f)))
(check (list (bound-identifier=? #'a #'a) (apply bound-identifier=? (generate-temporaries '(1 2))))
       => '(#t #f))

(define place (list 1))
(define-syntax first (identifier-syntax (car place)))
(define-syntax head (identifier-syntax (_ (car place)) ((set! _ new) (set-car! place new))))
(check (begin (set! head 2) (list first head)) => '(2 2))
(check-error (evaluate '(set! first 1)) "cannot assign the keyword")

;;; Errors

(define-syntax named (lambda (form) (syntax-case form () ((_ x) (syntax-violation #f "no name:" form #'x)))))
(check-error (evaluate '(named 5)) "named: no name: 5")
(check-error (evaluate '(named)) "named: bad syntax: (named)")

;;; The other kinds

(define-syntax er-swap!
  (er-macro-transformer
   (lambda (form rename compare)
     (let ((a (cadr form)) (b (caddr form)) (t (rename 't)))
       (if (compare a (rename 'else))
           ''else
           `(,(rename 'let) ((,t ,a)) (,(rename 'set!) ,a ,b) (,(rename 'set!) ,b ,t)))))))
(define-syntax ir-swap!
  (ir-macro-transformer
   (lambda (form inject compare)
     (let ((a (cadr form)) (b (caddr form)))
       (if (compare a 'else) ''else `(let ((t ,a)) (set! ,a ,b) (set! ,b t)))))))
(define-syntax sc-swap!
  (sc-macro-transformer
   (lambda (form use)
     (let ((a (close-syntax (cadr form) use)) (b (close-syntax (caddr form) use)))
       (if (identifier=? use (cadr form) use 'else) ''else `(let ((t ,a)) (set! ,a ,b) (set! ,b t)))))))
(define-syntax rsc-swap!
  (rsc-macro-transformer
   (lambda (form home)
     (let ((a (cadr form)) (b (caddr form)) (t (close-syntax 't home)) (assign (close-syntax 'set! home)))
       (if (eq? a 'else) ''else `(,(close-syntax 'let home) ((,t ,a)) (,assign ,a ,b) (,assign ,b ,t)))))))
(define-syntax with-each-swap
  (syntax-rules ()
    ((_ (a b) swap! ...)
     (list (let ((a 1) (b 2) (t 3)) (swap! a b) (swap! a t) (list a b t)) ...))))
(check (with-each-swap (t set!) er-swap! ir-swap! sc-swap! rsc-swap!) => (make-list 4 '(3 1 2)))
(check (list (er-swap! else 1) (ir-swap! else 1) (sc-swap! else 1) (rsc-swap! else 1)) => (make-list 4 'else))

(define-syntax ir-if
  (ir-macro-transformer
   (lambda (form inject compare) `(let ((,(inject 'it) ,(cadr form))) (if ,(inject 'it) ,@(cddr form))))))
(define-macro (plain-if test . branches) `(let ((it ,test)) (if it ,@branches)))
(defmacro word? (operand) (and (symbol? operand) (eq? operand 'word)))
(define-syntax from-rules (syntax-rules () ((_ e) (list (word? word) (plain-if e (+ it 1) 0)))))
(check (list (ir-if 2 (* it it) 0) (plain-if 3 (* it it) 0) (from-rules 4)) => '(4 9 (#t 5)))
(check-error (evaluate '(word?)) "word?: bad syntax")

;;; A library's macro uses its private procedures, at both times.

(define-library (doubling)
  (export doubled)
  (import (scheme base) (cekko syntax))
  (begin
    (define (double n) (* 2 n))
    (define-syntax doubled
      (lambda (form) (syntax-case form () ((_ n) #`(double #,(double (syntax->datum #'n)))))))))
(import (doubling))
(check (let ((double #f)) (doubled 3)) => 12)

;;; A procedure runs as any other does, and goes when its macro does.

(define-syntax collecting (lambda (form) (gc) (call/cc (lambda (k) (k (cadr (syntax->list form)))))))
(check (let ((a 1)) (define b (collecting 2)) (collecting (+ a b (collecting 3)))) => 6)
(define witness #f)
(define-syntax passing (let ((held (list 1))) (set! witness (make-weak-box held)) (lambda (form) (car held))))
(check (passing) => 1)
(define-syntax passing (syntax-rules ()))
(gc)
(check (weak-box-value witness) => #f)

(check-report)
