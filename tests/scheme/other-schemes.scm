;;; The everyday names of Guile, Chez and MIT Scheme, with no import.

(use-modules (check))

;; Keywords and optional arguments
(define* (point x #:optional (y (* x 2)) #:key (z 'flat) label) (list x y z label))
(check (list (point 1) (point 1 5 #:label 'a) (point 1 #:z 3)) => '((1 2 flat #f) (1 5 flat a) (1 2 3 #f)))
(check-error (point 1 #:w 2) "unknown keyword: #:w")
(check ((lambda* (#:key a #:allow-other-keys #:rest all) (list a all)) #:b 1) => '(#f (#:b 1)))
(define (greet name #!optional how #!rest more) (list name (default-object? how) more))
(check (list (greet 'a) (greet 'a 'b 'c)) => '((a #t ()) (a #f (c))))
(check (list (keyword? #:a) (symbol? #:a) (keyword->symbol #:a) (eq? #:a (symbol->keyword 'a))) => '(#t #f a #t))

;; Names that the arguments tell apart
(check (list (remove odd? '(1 2 3)) (remove 2 '(1 2 3))) => '((2) (1 3)))
(check (with-exception-handler (lambda (raised) (list raised)) (lambda () (+ 1 (raise 'x))) #:unwind? #t) => '(x))
(define-structure ship name (speed 0))
(define-structure (tree left right))
(define-structure (job (constructor new-job (id)) copier) id (state 'new))
(check (let ((ship (make-ship 'a 1))) (set-ship-speed! ship 2) (list (ship? ship) (ship-speed ship))) => '(#t 2))
(check (list (tree-right (make-tree 1 2)) (job-state (copy-job (new-job 1)))) => '(2 new))

;; Guile
(define (key-of thunk) (catch #t thunk (lambda (key . arguments) key)))
(check (map key-of (list (lambda () (car 0)) (lambda () (/ 1 0)) (lambda () (vector-ref '#() 1)) (lambda () (error "x"))))
       => '(wrong-type-arg numerical-overflow out-of-range misc-error))
(check (let ((table (make-hash-table)) (key (list 1)))
         (hashq-set! table key 'same)
         (list (hashq-ref table key) (hashq-ref table (list 1) 'other) (eq? key (car (hash-map->list (lambda (k v) k) table)))))
       => '(same other #t))
(check (let ((n 0) (seen '()))
         (while #t (set! n (+ n 1)) (when (odd? n) (continue)) (when (> n 5) (break)) (set! seen (cons n seen)))
         seen)
       => '(4 2))
(check (let ((fluid (make-fluid 1))) (list (with-fluids ((fluid 2)) (fluid-set! fluid 3) (fluid-ref fluid)) (fluid-ref fluid))) => '(3 1))
(check (assoc-set! (list (cons "a" 1)) "b" 2) => '(("b" . 2) ("a" . 1)))
(check (list ((compose - +) 1 2) (false-if-exception (car 0)) (modulo-expt 2 100 13) (defined? 'car) (defined? 'absent))
       => '(-3 #f 3 #t #f))
(check (list (basename "/a/b.scm" ".scm") (dirname "/a/b") (dirname "b") (string-replace-substring "a-b-c" "-" "+"))
       => '("b" "/a" "." "a+b+c"))

(use-modules (ice-9 regex) (ice-9 q) (ice-9 rdelim) (ice-9 match) ((ice-9 textual-ports) #:select (get-string-all)))
(check (let ((found (string-match "([a-zé]+)-([[:digit:]]+)" "é: café-42!")))
         (list (match:substring found 1) (match:start found 2) (match:prefix found) (match:suffix found)))
       => '("café" 8 "é: " "!"))
(check (regexp-substitute/global #f "[]\\]" "a]b\\c" 'pre "<" 0 ">" 'post) => "a<]>b<\\>c")
(check (string-match "^(a+)+$" (string-append (make-string 100 #\a) "b")) => #f)
(check (map match:substring (list-matches (regexp-quote "a.") "ab a. a.")) => '("a." "a."))
(check-error (make-regexp "(") "bad regular expression")
(check (let ((queue (make-q))) (enq! queue 1) (enq! queue 2) (q-push! queue 0) (deq! queue) (list (q-front queue) (q-rear queue))) => '(1 2))
(check (let* ((port (open-input-string "a,b\nc")) (a (read-delimited "," port)) (b (read-line port))) (list a b (read-string port) (get-string-all port)))
       => '("a" "b" "c" ""))
(define-record-type <pin> (pin x y) pin? (x pin-x) (y pin-y))
(check (match (list (pin 1 2) (pin 3 4)) ((($ <pin> x y) ...) (list x y))) => '((1 3) (2 4)))
(check (let ((pair (cons 1 2))) (match pair (((get! get) . (set! set)) (set (get)))) pair) => '(1 . 1))
(check (match '(a (b 1) (c (d 2))) ((path *** ('d n)) (list path n))) => '((a c) 2))
(check (match-letrec (((even odd) (list (lambda (n) (or (= n 0) (odd (- n 1)))) (lambda (n) (and (> n 0) (even (- n 1))))))) (even 4)) => #t)

;; These are what Guile prints.
(check (format #f "~{~a~^, ~}|~5a|~5@a|~3,'0d|~:d|~,2f|~8,3f" '(1 2) 'a 'b 7 -1234567 3.14159 2) => "1, 2|a    |    b|007|-1,234,567|3.14|   2.000")
(check (format #f "~d item~:p ~:[no~;yes~]~@[ ~a~] ~[a~;b~]~20t|~:{~a=~a ~}" 2 #t #f 1 '((a 1) (b 2))) => "2 items yes b       |a=1 b=2 ")
(check-error (format #f "~{~a" '(1)) "ends within")

(use-modules ((ice-9 streams) #:select (make-stream stream-fold)))
(check (stream-fold + 0 (make-stream (lambda (n) (and (< n 4) (cons n (+ n 1)))) 0)) => 6)

;; Chez
(define (secret) 'outer)
(module (reveal twice)
  (define (secret) 'inner)
  (define (reveal) (list (secret) 'secret))
  (define-syntax twice (syntax-rules () ((_ x) (list x x)))))
(check (list (reveal) (secret) (twice 1)) => '((inner secret) outer (1 1)))
(check (with-output-to-string (lambda () (printf "~a ~s~%" "a" "b"))) => "a \"b\"\n")
(check (guard (raised ((error? raised) (condition-message raised))) (errorf 'who "bad ~a" 1)) => "bad 1")
(check (guard (raised (#t (list (condition-who raised) (condition-irritants raised)))) (error 'who "bad" 1)) => '(who (1)))
(check (list (andmap odd? '(1 3)) (ormap even? '(1 3)) (fx+ 1 2) (fx< 1 2) (fl* 2. 3.)) => '(#t #f 3 #t 6.))
(check (record-case '(add 1 2) ((sub) (a b) (- a b)) ((add plus) (a b) (+ a b))) => 3)
(define-record cell2 (a (immutable b)))
(check (cell2-b (make-cell2 1 2)) => 2)

;; MIT Scheme
(declare (usual-integrations))
(check (list (reduce-left - 0 '(9 2 3)) (sublist '(a b c d) 1 3) (del-assq 'a '((a . 1) (b . 2)))) => '(4 (b c) ((b . 2))))
(check (begin (2d-put! 'row 'column 1) (list (2d-get 'row 'column) (2d-get 'column 'row))) => '(1 #f))
(check (list (string-search-all "a" "banana") (string-search-backward "an" "banana" 6) (char->digit #\f 16)) => '((1 3 5) 5 15))
(check (call/cc (lambda (k)
                  (bind-condition-handler (list condition-type:error)
                                          (lambda (condition) (k (access-condition condition 'irritants)))
                                          (lambda () (error "bad" 1 2)))))
       => '(1 2))
(define late (make-condition-type 'late condition-type:error '(days)
                                  (lambda (condition port) (write (access-condition condition 'days) port))))
(check (guard (raised (((condition-predicate late) raised) (condition/report-string raised)))
         ((condition-signaller late '(days) standard-error-handler) 3))
       => "3")
#!
Guile's comment, with a stray ) in it.
!#
(check (map char->integer '(#\sp #\bs #\nl #\rs #\dle)) => '(32 8 10 30 16))
(check "\x1b[1;" => "\x1b;[1;")
(check (read-delimited ",;" (open-input-string "a;b") 'concat) => "a;")
(check (+ 1 (call/cc (lambda (k) (+ 100 (within-continuation k (lambda () 1)))))) => 2)
(check (stream->list (stream-append (stream 1) (stream) (stream 2 3))) => '(1 2 3))

;; Printers
(set-record-type-printer! <pin> (lambda (pin port) (format port "<~a>" (pin-x pin))))
(check (with-output-to-string (lambda () (write (vector "s" (list (pin 1 2)))))) => "#(\"s\" (<1>))")

(check-report)
