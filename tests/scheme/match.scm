;;; Pattern matching.

(import (scheme base) (scheme eval) (ice-9 match) (check))

(check (map (match-lambda (1 'one) ("a" 'string) (#\a 'char) ('b 'symbol) (() 'empty) (_ 'other))
            '(1 "a" #\a b () 2))
       => '(one string char symbol empty other))
(check (match '(1 (2 3) . 4) ((a (b c) . d) (list d c b a))) => '(4 3 2 1))
(check (match #(1 2 3) ((a ...) 'list) (#(a b ...) b)) => '(2 3))
(check-error (match '(1) ((a b) a)) "match: no pattern fits (1)")

;; A name that comes twice stands for equal values, and no name is captured.
(check (map (match-lambda ((a a) 'same) ((a b) 'different)) '(((1) (1)) (1 2))) => '(same different))
(check (let ((next 1)) (match '(2 3 4) ((value fail car) (list next value fail car)))) => '(1 2 3 4))

;; Repetition.
(check (match '((a 1 2) (b)) (((name item ...) ...) (list name item))) => '((a b) ((1 2) ())))
(check (match '(1 2 3 4) ((a b ___ c) (list a b c))) => '(1 (2 3) 4))
(check (match '(1 2 . 3) ((a ...) 'proper) ((a ... . b) (list a b))) => '((1 2) 3))
(check (match '(1) ((a ... b c) 'long) ((a ..1 b) 'two) ((a ..1) a)) => '(1))
(check (match '(1 x) (((? number? n) ...) n) ((_ ...) 'mixed)) => 'mixed)
(check (match '#0=(1 . #0#) ((a ...) 'list) (_ 'circle)) => 'circle)

;; Tests and combinations.
(check (match '(3 . 4) ((and whole (= car (? odd? n))) (list whole n))) => '((3 . 4) 3))
(check (let ((b 'outer)) (map (match-lambda ((or (a) (a b)) (list a b))) '((1) (1 2))))
       => '((1 #f) (1 2)))
(check (map (match-lambda ((not 1 2) 'neither) (_ 'either)) '(2 3)) => '(either neither))
(check (match 1 (n (=> next) (if (odd? n) (next) 'even)) (_ 'odd)) => 'odd)

;; Quasiquoted patterns.
(check (match '(if a b) (`(when ,x ,y) 'when) (`(if ,x . ,y) (list x y))) => '(a (b)))
(check (match '(let ((a 1) (b 2)) c d) (`(let ((,n ,v) ...) ,@body) (list n v body)))
       => '((a b) (1 2) (c d)))
(check (match '(f #(1 2) 3 4 end) (`(f #(,a 2) ,@middle end) (cons a middle))) => '(1 3 4))

(check ((match-lambda* ((a) a) ((a b) b)) 1 2) => 2)
(check (match-let (((a . b) '(1 . 2)) (c 3)) (list a b c)) => '(1 2 3))
(check (match-let* (((a) '((1))) ((a) a)) a) => 1)
(check (match-let loop (((a . rest) '(1 2))) (if (null? rest) a (loop rest))) => 2)

(check-report)
