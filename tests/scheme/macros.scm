;;; syntax-rules: its pattern language, and hygiene (R7RS 4.3 and 5.4).

(import (scheme base) (scheme eval) (scheme repl) (check))

;; What a macro with this one rule makes of these operands, as data.
(define-syntax rewritten
  (syntax-rules ()
    ((_ pattern template operands)
     (let-syntax ((m (syntax-rules () ((_ . pattern) 'template) ((_ . other) 'no-match))))
       (m . operands)))))

(define-syntax check-refused
  (syntax-rules ()
    ((_ form part) (check-error (eval 'form (interaction-environment)) part))))

(check (rewritten (a b) (b a) (1 2)) => '(2 1))
(check (rewritten (a b) (b a) (1 2 3)) => 'no-match)
(check (rewritten (_ a _) (a _) (1 2 3)) => '(2 _))
(check (rewritten (a . b) (b a) (1 2 3)) => '((2 3) 1))
(check (rewritten (1 "s" #\c #t) yes (1 "s" #\c #t)) => 'yes)
(check (rewritten (1) yes (1.0)) => 'no-match)
(check (rewritten (a ...) (0 a ... 9) ()) => '(0 9))
(check (rewritten (a b ... c d) (d c (b ...) a) (1 2 3 4 5)) => '(5 4 (2 3) 1))
(check (rewritten (a ... b c) yes (1)) => 'no-match)
(check (rewritten ((a ... . b)) ((a ...) b) ((1 2 . 3))) => '((1 2) 3))
(check (rewritten ((a ... . b)) ((a ...) b) (3)) => '(() 3))
(check (rewritten ((a ...)) yes ((1 . 2))) => 'no-match)
(check (rewritten (#(a b ... c)) #(c b ... a) (#(1 2 3 4))) => #(4 2 3 1))
(check (rewritten (#(a)) yes ((1))) => 'no-match)
(check (rewritten ((a b ...) ...) ((b ... a) ...) ((1 2 3) (4))) => '((2 3 1) (4)))
(check (rewritten ((a ...) ...) (a ... ...) ((1 2) () (3))) => '(1 2 3))
(check (rewritten (k a ...) ((k a) ...) (0 1 2)) => '((0 1) (0 2)))
(check (rewritten ((k a ...) ...) (((k a) ...) ...) ((x 1 2) (y 3))) => '(((x 1) (x 2)) ((y 3))))
(check (rewritten ((a ...) (b ...)) ((a b ...) ...) ((1 2) (x y z))) => '((1 x y z) (2 x y z)))
(check (rewritten (a ...) (a ... . end) ()) => 'end)
(check (rewritten (a) (a (... ...) (... (a ...))) (1)) => '(1 ... (1 ...)))

(define-syntax own-ellipsis (syntax-rules etc () ((_ ... a etc) '(a etc ...))))
(check (own-ellipsis 1 2 3) => '(2 3 1))
(define-syntax literal-marks (syntax-rules (... _) ((m _ ...) 'marks) ((m a b) 'other)))
(check (list (literal-marks _ ...) (literal-marks 1 2)) => '(marks other))

;; A local variable named ... is no ellipsis.
(check (let ((... 0)) (let-syntax ((m (syntax-rules () ((_ a ...) '(... a))))) (m 1 2))) => '(2 1))

(check-refused (let-syntax ((m (syntax-rules () ((_ a a) a)))) 1) "appears twice")
(check-refused (let-syntax ((m (syntax-rules () ((_ a ...) a)))) 1) "too few ellipses")
(check-refused (let-syntax ((m (syntax-rules () ((_ a) (a ...))))) 1) "repeat")
(check-refused (let-syntax ((m (syntax-rules () ((_ a ... b ...) 1)))) 1) "ellipsis")
(check-refused (let-syntax ((m (syntax-rules () ((_ a) a)))) (m)) "m: bad syntax")
(check-refused (let-syntax ((m (syntax-rules ()))) (m)) "m: bad syntax")
(check-refused (let-syntax ((m 5)) 1) "syntax-rules")
(check-refused (let-syntax ((m (syntax-rules () ((_ a) (syntax-error "no good:" a))))) (m (1)))
               "no good: (1)")

;; What a macro binds does not capture, and what it uses is not captured.
(define-syntax swap!
  (syntax-rules () ((_ a b) (let ((saved a)) (set! a b) (set! b saved)))))
(check (let ((saved 1) (let 2) (set! 3)) (swap! saved let) (list saved let set!)) => '(2 1 3))
(check (let ((x 'outer))
         (let-syntax ((get (syntax-rules () ((_) x)))) (let ((x 'inner)) (list x (get)))))
       => '(inner outer))
(check (let ((x 1))
         (let-syntax ((bump! (syntax-rules () ((_) (set! x (+ x 1))))))
           (let ((x 10)) (bump!) (bump!)))
         x)
       => 3)
(define-syntax both (syntax-rules () ((_ name) ((lambda (name x) (list name x)) 1 2))))
(check (both x) => '(1 2))
(define-syntax temporaries
  (syntax-rules ()
    ((_ () (name value) ...) (let ((name value) ...) (list name ...)))
    ((_ (first . rest) made ...) (temporaries rest made ... (t first)))))
(check (temporaries (1 2 3)) => '(1 2 3))
(define-syntax quoted-name (syntax-rules () ((_) '(name #(name)))))
(check (quoted-name) => '(name #(name)))
(define-syntax classify (syntax-rules () ((_ x) (case x ((name) `(name ,x)) (else #(name))))))
(check (list (classify 'name) (classify 1)) => '((name name) #(name)))

;; A literal matches by what it means.
(define-syntax arrow? (syntax-rules (to) ((_ to) #t) ((_ other) #f)))
(check (list (arrow? to) (arrow? from) (arrow? "to") (let ((to 1)) (arrow? to))) => '(#t #f #f #f))
(check (let ((to 1))
         (let-syntax ((mine? (syntax-rules (to) ((_ to) #t) ((_ other) #f))))
           (list (mine? to) (let ((to 2)) (mine? to)))))
       => '(#t #f))
(define-syntax otherwise (syntax-rules () ((_ x) (cond (#f 0) (else x)))))
(check (let ((else #f)) (otherwise 1)) => 1)

;; A name that one macro inserts is not the same pattern variable as the user's.
(check (let-syntax ((outer (syntax-rules ()
                             ((_ name) (let-syntax ((inner (syntax-rules (k)
                                                             ((_ name) 'variable)
                                                             ((_ other) 'literal))))
                                         (inner z))))))
         (outer k))
       => 'variable)
(define-syntax if-name
  (syntax-rules ()
    ((_ (a . b) yes no) no)
    ((_ form yes no) (let-syntax ((try (syntax-rules () ((_ form y n) y) ((_ other y n) n))))
                       (try anything yes no)))))
(check (list (if-name a 1 2) (if-name 5 1 2) (if-name (a) 1 2)) => '(1 2 2))

;; Scopes of keywords.
(check (let ((f (lambda (x) (+ x 1))))
         (list (let-syntax ((f (syntax-rules () ((_ x) x))) (g (syntax-rules () ((_ x) (f x)))))
                 (g 1))
               (letrec-syntax ((f (syntax-rules () ((_ x) x))) (g (syntax-rules () ((_ x) (f x)))))
                 (g 1))))
       => '(2 1))
(check (letrec-syntax ((even (syntax-rules () ((_) #t) ((_ a . b) (odd . b))))
                       (odd (syntax-rules () ((_) #f) ((_ a . b) (even . b)))))
         (even 1 2 3))
       => #f)
(check (let ((x 1)) (let-syntax () (define x 2) #f) x) => 1)
(check (let ((swap! list)) (swap! 1 2)) => '(1 2))
(check (let ()
         (define (early) (twice))
         (define-syntax twice (syntax-rules () ((_) (* 2 (late)))))
         (define (late) 21)
         (early))
       => 42)

;; Macros that define.
(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define (name) (set! count (+ count step)) count)
                     (define count 0)
                     (define step 1)))))
(define count 'mine)
(define-counter tick)
(define-counter tock)
(check (list (tick) (tick) (tock) count) => '(1 2 1 mine))
(check (let ((count 'local)) (define-counter a) (define-counter b) (list (a) (a) (b) count))
       => '(1 2 1 local))
(define-syntax define-lister
  (syntax-rules ()
    ((_ name tag) (define-syntax name (syntax-rules () ((_ x (... ...)) (list tag x (... ...))))))))
(define-lister tagged 'tag)
(check (tagged 1 2) => '(tag 1 2))
(check (let ((x 'outer)) (define-lister local x) (let ((x 'inner)) (local x))) => '(outer inner))
(define-syntax define-hidden
  (syntax-rules ()
    ((_ name) (begin (define secret 7) (define-syntax name (syntax-rules () ((_) secret)))))))
(define-hidden reveal)
(check (reveal) => 7)
(define-syntax define-wrapper
  (syntax-rules ()
    ((_ wrap field get) (define-record-type type (wrap field value) is? (field get) (value other)))))
(define-wrapper wrap value unwrap)
(check (unwrap (wrap 1 2)) => 1)
(define-syntax provided when)
(check (provided #t 1) => 1)

;; A variable under spare ellipses goes with the innermost ones...
(define-syntax rows
  (syntax-rules () ((_ (name ...) (cell ...) ...) '(((name cell) ...) ...))))
(check (rows (x y) (1 2) (3 4)) => '(((x 1) (y 2)) ((x 3) (y 4))))
(check (rows (x y) (1 2) (3 4) (5 6)) => '(((x 1) (y 2)) ((x 3) (y 4)) ((x 5) (y 6))))
(define-syntax flat-rows
  (syntax-rules () ((_ (name ...) (cell ...) ...) '((name cell) ... ...))))
(check (flat-rows (x y) (1 2) (3 4)) => '((x 1) (y 2) (x 3) (y 4)))

;; ...unless it was matched along with a deeper one that is repeated beside it.
(define-syntax tagged
  (syntax-rules () ((_ (tag item ...) ...) '(((tag item) ...) ...))))
(check (tagged (x 1 2) (y 3)) => '(((x 1) (x 2)) ((y 3))))
(define-syntax all-for-each
  (syntax-rules () ((_ (n ...) (tag item ...) ...) '(((n (tag item ...) ...) ...)))))
(check (all-for-each (1 2) (x a) (y)) => '(((1 (x a) (y)) (2 (x a) (y)))))

(check-report)
