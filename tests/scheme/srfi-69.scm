;;; SRFI 69: hash tables, native and custom.

(import (scheme base) (scheme char) (srfi 1) (srfi 69) (srfi 132) (cekko weak) (check))

(define (contents table)
  (list-sort (lambda (a b) (< (car a) (car b))) (hash-table->alist table)))

(define (exercise table)
  (check (hash-table? table) => #t)
  (for-each (lambda (n) (hash-table-set! table n (* n n))) '(1 2 3 4 2))
  (hash-table-delete! table 4)
  (hash-table-delete! table 99)
  (check (contents table) => '((1 . 1) (2 . 4) (3 . 9)))
  (check (hash-table-size table) => 3)
  (check (list (hash-table-ref table 2) (hash-table-ref table 4 list)) => '(4 ()))
  (check-error (hash-table-ref table 4) "hash-table-ref: no value for the key 4")
  (check (map (lambda (key) (hash-table-ref/default table key 'no)) '(3 4)) => '(9 no))
  (check (list-sort < (hash-table-keys table)) => '(1 2 3))
  (check (list-sort < (hash-table-values table)) => '(1 4 9))
  (check (hash-table-fold table (lambda (key value sum) (+ key value sum)) 0) => 20)

  (let ((copy (hash-table-copy table)))
    (hash-table-update! copy 1 -)
    (hash-table-update! copy 5 - (lambda () 50))
    (hash-table-update!/default copy 2 - 0)
    (hash-table-update!/default copy 6 not #t)
    (check-error (hash-table-update! copy 7 -) "no value for the key 7")
    (check (map (lambda (key) (hash-table-exists? copy key)) '(6 7)) => '(#t #f))
    (check (contents table) => '((1 . 1) (2 . 4) (3 . 9)))
    (check (contents (hash-table-merge! table copy))
           => '((1 . -1) (2 . -4) (3 . 9) (5 . -50) (6 . #f))))

  ;; A walk may change the table.
  (hash-table-walk table (lambda (key value) (hash-table-delete! table key)))
  (check (hash-table-size table) => 0))

(exercise (make-hash-table))
(exercise (make-hash-table eq?))
(exercise (make-hash-table eqv? hash))
(exercise (make-hash-table =))
(exercise (make-hash-table = (lambda (key) (modulo key 2))))
(exercise (make-hash-table equal? (lambda (key bound) 0)))
(exercise (make-weak-key-hash-table))

;; Which keys are the same key
(define (distinct equivalence . keys)
  (hash-table-size (alist->hash-table (map list keys) equivalence)))
(check (distinct eq? 'a 'a (list 1) (list 1)) => 3)
(check (distinct eqv? (expt 10 30) (expt 10 30) 1 1.0 (string #\a) (string #\a)) => 5)
(check (distinct equal? (list 1 "a") (list 1 "a") (vector 1) (vector 1)) => 2)
(check (distinct equal? (circular-list 1) (circular-list 1 1)) => 1)
(check (distinct string=? "ab" (substring "λab" 1 3) "AB") => 2)
(check (distinct string-ci=? "Fuß" "FUSS" "fuse") => 2)
(check (distinct char-ci=? #\a #\A) => 1)
(check (distinct = 1 1.0 1/2 0.5 0 -0.0) => 3)

(check (contents (alist->hash-table '((1 . first) (2 . b) (1 . second)))) => '((1 . first) (2 . b)))
(check-error (alist->hash-table '(1)) "expected a pair")

;; A table tells how it was made.
(for-each (lambda (same? hasher)
            (let ((table (make-hash-table same?)))
              (check (eq? (hash-table-equivalence-function table) same?) => #t)
              (check (eq? (hash-table-hash-function table) hasher) => #t)))
          (list eq? eqv? equal? string=? string-ci=?)
          (list hash-by-identity hash-by-identity hash string-hash string-ci-hash))

;; Hash functions
(check (= (hash (list 1 "a")) (hash (list 1 "a"))) => #t)
(check (= (string-ci-hash "Ab") (string-ci-hash "aB")) => #t)
(check (every (lambda (hasher) (<= 0 (hasher "key" 7) 6))
              (list hash hash-by-identity string-hash string-ci-hash))
       => #t)
(check (= (hash 'a (expt 2 100)) (hash 'a)) => #t)
(check-error (hash 'a 0) "hash: expected a positive exact integer, got 0")
(check-error (string-hash 'a) "expected a string")

(check (hash-table? '()) => #f)
(check-error (hash-table-set! '() 1 2) "hash-table-set!: expected a hash table, got ()")
(check-error (hash-table-keys 5) "hash-table-keys: expected a hash table")
(check-error (make-hash-table #t) "expected an equivalence procedure, got #t")

;; Keys that differ in one place hash apart, wherever that is.
(define (distinct-hashes make)
  (let ((hashes (make-hash-table)))
    (do ((i 0 (+ i 1))) ((= i 12) (hash-table-size hashes))
      (hash-table-set! hashes (hash (make (+ 588 i))) #t))))
(define (board marked) (let ((cells (make-vector 600 0))) (vector-set! cells marked 1) cells))
(define (ring items) (let ((ring (list-copy items)))
                       (set-cdr! (list-tail ring (- (length ring) 1)) ring)
                       ring))
(check (distinct-hashes board) => 12)
(check (distinct-hashes (lambda (i) (vector->list (board i)))) => 12)
(check (distinct-hashes (lambda (i) (ring (vector->list (board i))))) => 12)
(check (distinct-hashes (lambda (i) (ring (append (make-list 3000 0) (list i))))) => 12)

;; Neither sharing nor the length of a cycle shows in a hash.
(define (tower height make)
  (if (= height 0) "floor" (make (lambda () (tower (- height 1) make)))))
(define (shared below) (let ((part (below))) (vector part (list part))))
(define (copied below) (vector (below) (list (below))))
(check (hash (tower 9 shared)) => (hash (tower 9 copied)))
(check (hash (tower 200 shared)) => (hash (tower 200 shared)))
(check (hash (ring '(1 (2)))) => (hash (cons 1 (ring '((2) 1 (2) 1)))))
(check (hash '#0=#(a #0#)) => (hash '#1=#(a #(a #(a #1#)))))

;; A walk sees the entries of its start, whatever is done to the table meanwhile.
(define (sum-while change!)
  (let ((table (make-hash-table)))
    (do ((i 0 (+ i 1))) ((= i 1000)) (hash-table-set! table i i))
    (let ((sum (hash-table-fold table (lambda (key value sum) (change! table key) (+ sum value)) 0)))
      (list sum (hash-table-size table)))))
(check (sum-while (lambda (table key) (hash-table-set! table (+ key 1000) 1))) => '(499500 2000))
(check (sum-while (lambda (table key) (hash-table-delete! table (- 999 key)))) => '(499500 0))
(check (sum-while (lambda (table key) (hash-table-set! table (- 999 key) 0))) => '(499500 1000))

(define by-number (alist->hash-table '((0 . a) (1/2+2i . b) (+inf.0 . c)) =))
(check (map (lambda (key) (hash-table-ref/default by-number key #f))
            '(-0.0 0.0+0.0i 0.5+2.0i +inf.0))
       => '(a a b c))

(check-report)
