;;; SRFI 17, 31, 42, 113, 115, 125, 143, 144, 158 and 197.

(import (scheme base) (scheme inexact) (srfi 17) (srfi 31) (srfi 42) (scheme set) (scheme regex)
        (scheme hash-table) (scheme comparator) (scheme sort) (scheme fixnum) (scheme flonum)
        (scheme generator) (srfi 197) (check))

(check (let ((items (list 1 (vector 2))) (n 0)) (set! (car items) 3) (set! (vector-ref (cadr items) 0) 4) (set! n 5) (cons n items))
       => '(5 3 #(4)))
(check ((rec (f n) (if (= n 0) 1 (* n (f (- n 1))))) 5) => 120)

(check (list-ec (: a 3) (:list b (index i) '(x y)) (if (odd? a)) (list a b i)) => '((1 x 0) (1 y 1)))
(check (list-ec (:parallel (:integers n) (:string c "ab" "c")) (cons n c)) => '((0 . #\a) (1 . #\b) (2 . #\c)))
(check (list (list-ec (:while (:range n 10 0 -3) (> n 4)) n) (list-ec (:until (:integers n) (= n 2)) n)) => '((10 7) (0 1 2)))
(check (list (sum-ec (: x 0 1 .25) x) (max-ec (: x '#(1 3 2)) x) (string-ec (: c #\a #\c) c)) => '(1.5 3 "abc"))
(check (list (first-ec #f (:integers n) (if (> (* n n) 50)) n) (every?-ec (:port x (open-input-string "1 2")) (odd? x))) => '(8 #f))
(check (list-ec (:do ((n 1)) (< n 9) ((* n 2))) (:let m (- n)) m) => '(-1 -2 -4 -8))
(check-error (list-ec (: x 'what) x) "no generator takes")

(define any (make-default-comparator))
(define (sorted set) (list-sort < (set->list set)))
(check (map sorted (list (set-union (set any 1 2) (set any 2 3)) (set-xor (set any 1 2) (set any 2 3)) (set-map any square (set any -1 1))))
       => '((1 2 3) (1 3) (1)))
(check (map sorted (list (bag-sum (bag any 1 1) (bag any 1)) (bag-difference (bag any 1 1 2) (bag any 1)) (bag-delete (bag any 1 1) 1)))
       => '((1 1 1) (1 2) (1)))
(check (list (set<? (set any) (set any 1) (set any 1 2)) (bag=? (bag any 1) (bag any 1 1)) (set? (bag any))) => '(#t #f #f))
(check (set-size (set set-comparator (set any 1 2) (set any 2 1))) => 1)

(check (regexp-match->list (regexp-search '(: ($ (+ alpha)) (? ($ "!")) (-> n (= 2 num))) "1 né42")) => '("né42" "né" #f "42"))
(check (regexp-match-submatch (regexp-matches '(or (-> x "a") (-> x "ab")) "ab") 'x) => "ab")
(check (list (regexp-split '(+ space) "a  b c") (regexp-extract '(+ (- alpha ("aeiou"))) "strange") (regexp-partition '(+ num) "a1b22"))
       => '(("a" "b" "c") ("str" "ng") ("a" "1" "b" "22")))
(check (map (lambda (class) (length (regexp-extract class "aǅ1.+ \t"))) '(title punct symbol graph print cntrl lower))
       => '(1 1 1 5 7 1 1))
(check (regexp-replace-all '(w/nocase bow ($ "a")) "A banana, a.*" '("<" 1 ">")) => "<A> banana, <a>.*")
(check (list (regexp-matches? ".*" "ab") (regexp-matches? '(* (/ "az")) "ab") (valid-sre? '(backref 1))) => '(#f #t #f))

(define table (hash-table any 'a 1 'b 2))
(check (list (hash-table-ref table 'a #f -) (hash-table-intern! table 'c (lambda () 3)) (hash-table-delete! table 'a 'z)) => '(-1 3 1))
(check (hash-table->alist (hash-table-xor! table (hash-table any 'b 0))) => '((c . 3)))
(check (hash-table-ref (hash-table string-ci-comparator "A" 1) "a") => 1)

(check (list (fx+ 1 2) (fixnum? fx-greatest) (fixnum? (+ fx-greatest 1)) (fxarithmetic-shift-right 8 2)) => '(3 #t #f 2))

;; The special functions' values are those of C's library.
(define (near? x y) (< (abs (- (/ x y) 1)) 1e-10))
(check (map near? (list (flgamma .5) (flgamma -1.5) (flerf .5) (flerfc 3.) (flexp-1 1e-10) (flacosh 2.))
            '(1.7724538509055159 2.363271801207355 .5204998778130465 2.2090496998585438e-5 1.00000000005e-10 1.3169578969248166))
       => '(#t #t #t #t #t #t))
(check (list (fladjacent 1. 2.) (flhypot 3e300 4e300) (flcbrt -27.) (fllog2 8.) (flinteger-exponent 5e-324) (flmax 1. +nan.0))
       => (list (+ 1 fl-epsilon) 5e300 -3. 3. -1074 1.))

(check (generator->list (gtake (gfilter odd? (gmap square (make-range-generator 0))) 3)) => '(1 9 25))
(check (generator->list (make-for-each-generator vector-for-each '#(1 2 3))) => '(1 2 3))
(check (generator->list (ggroup (gmerge < (generator 1 4) (generator 2 3 5)) 2 #f)) => '((1 2) (3 4) (5 #f)))
(check (generator->list (gindex (gdelete-neighbor-dups (string->generator "aabccd")) (generator 0 2))) => '(#\a #\c))
(check (let ((sum (sum-accumulator))) (generator-for-each sum (make-iota-generator 4 1)) (sum (eof-object))) => 10)

(check (list (chain 2 (+ 1 _) (values _ 10) (list 0 _ ...)) (chain-and 1 (memv _ '(2)) (car _)) ((chain-lambda <> (- <> <>) (* 2 <>)) 5 1))
       => '((0 3 10) #f 8))
(check (list (chain-when 1 (#f (+ _ 1)) (#t (* _ 5))) (nest (list 1 _) (let ((x 2)) _) x)) => '(5 (1 2)))

(check-report)
