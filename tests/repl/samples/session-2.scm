;;; A cekko session, version 2
(language)
(needs (|scheme base| map) (|scheme lazy| promise) (|srfi 41| <stream>) (|srfi 69| <hash-table>))
(source import (|(import (srfi 41) (srfi 124) (cekko weak))|) "(import (srfi 41) (srfi 124) (cekko weak))")
(source variable (seen) "(define seen (make-hash-table))")
(source variable (next) "(define next (let ((n 0)) (lambda () (set! n (+ n 1)) n)))")
(source procedure (account) "(define (account balance)
  (define (pay! amount) (set! balance (+ balance amount)) balance)
  (cons pay! (lambda () balance)))")
(source variable (mine) "(define mine (account 10))")
(source procedure (node make-node node? value link set-link!) "(define-record-type node (make-node value link) node? (value value) (link link set-link!))")
(source variable (ring) "(define ring (make-node 1 #f))")
(source variable (data) "(define data
  (vector \"a\\tλ\" #\\x7 #u8(1 255) 2/3 -0.0 +inf.0 1+2i (expt 7 40) '|a b| (gensym) (eof-object) car map))")
(source variable (alias) "(define alias data)")
(source macro (swap!) "(define-syntax swap! (syntax-rules () ((_ a b) (let ((t a)) (set! a b) (set! b t)))))")
(source macro (define-getter) "(define-syntax define-getter
  (syntax-rules ()
    ((_ name) (begin (define hidden 'kept) (define-syntax name (syntax-rules () ((_) hidden)))))))")
(source macro (get) "(define-getter get)")
(source variable (from) "(define-stream (from n) (display n) (stream-cons n (from (+ n 1))))")
(source variable (numbers) "(define numbers (from 0))")
(source variable (forced) "(define forced (delay (begin (display \"once\") 7)))")
(source library (|(tally)|) "(define-library (tally)
  (export add!)
  (import (scheme base))
  (begin (define sum 0) (define (add! n) (set! sum (+ sum n)) sum)))")
(source import (|(import (prefix (tally) t:))|) "(import (prefix (tally) t:))")
(source variable (by-name) "(define by-name (make-hash-table string-ci=? string-ci-hash))")
(source variable (weak) "(define weak (make-weak-key-hash-table))")
(source variable (ephemeron) "(define ephemeron (make-ephemeron data 4))")
(source variable (guardian) "(define guardian (make-guardian))")
(source variable (width) "(define width (make-parameter 10 (lambda (n) (* n 2))))")
(source procedure (either) "(define either (case-lambda ((a) a) ((a . rest) rest)))")
(source variable (failure) "(define failure (guard (e (#t e)) (error \"failed:\" 1 2)))")
(source variable (text) "(define text (open-input-string \"one two\"))")
(source variable (log) "(define log (open-output-string))")
(source variable (sandbox) "(define sandbox (environment '(scheme base)))")
(source variable (escape) "(define escape (list 0 (call/cc values)))")
(define $1 one)
(define $2 5)
(define $3 7)
(define account #(closure (code #(main) #f () (lambda account (balance) (letrec* ((pay! (lambda
  pay! (amount) (begin (set! balance (+ balance amount)) balance)))) (cons pay! (lambda #f
  () balance)))) (#1=#(input "<stdin>" 8 "(define (account balance)
  (define (pay! amount) (set! balance (+ balance amount)) balance)
  (cons pay! (lambda () balance)))")
  0 127 0 127 28 92 28 92 50 83 64 82 65 66 67 74 75 81 84 91 95 126 96 100 101 105 106 125
  117 124))))
(define alias #2=#(vector "a\x9;λ" #\x7 #u8(1 255) 2/3 -0.0 +inf.0 1+2i 6366805760909027985741435139224001
  |a b| #(symbol "g1") #(eof) #(builtin |scheme base| car) #(builtin |scheme base| map)))
(define by-name #(record #(builtin |srfi 69| <hash-table>) 1 #(builtin |scheme char| string-ci=?)
  #(builtin |srfi 69| string-ci-hash) #t #(table eqv strong 1511138610 (("Key" . 2))) #f))
(define data #2#)
(define define-getter #(syntax-rules define-getter #(main) 0 (() ((_ name) (begin (define
  hidden (quote kept)) (define-syntax name (syntax-rules () ((_) hidden))))))))
(define either #(case-lambda #(closure (code #f #f () (lambda either (a) a) (#3=#(input "<stdin>"
  44 "(define either (case-lambda ((a) a) ((a . rest) rest)))") 28 35 33 34))) #(closure (code
  #f #f () (lambda either (a . rest) rest) (#3# 36 53 48 52)))))
(define ephemeron #(ephemeron #2# 4))
(define escape (0 #(unsaved "a continuation" "escape[1]")))
(define failure #(error "failed:" (1 2) error #f))
(define forced #(record #(builtin |scheme lazy| promise) (done . 7)))
(define from #(closure (code #(main) #f () (lambda from (n) (#4=#(variable wrap) (#5=#(variable
  new-promise) (#(variable cons #(library |scheme base|)) (quote chained) (lambda #f () (#6=#(variable
  unwrap) (#7=#(variable checked) (quote stream-lambda) (begin (display n) (#8=#(variable
  link) (#5# (#(variable cons #(library |scheme base|)) (quote delayed) (lambda #f () n)))
  (#4# (#5# (#(variable cons #(library |scheme base|)) (quote chained) (lambda #f () (#6#
  (#7# (quote stream-cons) (from (+ n 1))))))))))))))))) (#9=#(input "<stdin>" 24 "(define-stream (from n) (display n) (stream-cons n (from (+ n 1))))")
  0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 0 67 24 35 25 32 33
  34 36 66 36 66 36 66 36 66 36 66 36 66 36 66 36 66 49 50 36 66 36 66 36 66 36 66 36 66 36
  66 36 66 36 66 36 66 36 66 36 66 36 66 36 66 51 65 52 56 57 64 58 59 60 61 62 63))))
(define get #(syntax-rules get #(main) 0 (() ((#(alias _ #(main) 0 #f)) #(alias hidden #(main)
  0 #10=#(variable hidden))))))
(define guardian #(case-lambda #(closure (code #f #f (entries) (lambda guardian () (#(variable
  %guardian-take! #(library |cekko internal|)) entries)) (#t #t #t #t)) #11=#(guardian #12=#(record
  #13=#(record-type node value link) 1 #12#) ring #14=(dropped) #14#)) #(closure (code #f
  #f (entries) (lambda guardian (object) (#(variable %guard! #(library |cekko internal|))
  entries object object)) (#t #t #t #t #t #t)) #11#) #(closure (code #f #f (entries) (lambda
  guardian (object representative) (#(variable %guard! #(library |cekko internal|)) entries
  object representative)) (#t #t #t #t #t #t)) #11#)))
(define link #(closure (code #f #f () (lambda link (record) (#(builtin |cekko internal| %record-ref)
  record #13# 1 (quote link))) (#f #f #f #f #15=#(input "<stdin>" 13 "(define-record-type node (make-node value link) node? (value value) (link link set-link!))")
  0 90 #f #f))))
(define log #(output-port text #t "so-far"))
(define make-node #(closure (code #f #f () (lambda make-node (value link) (#(builtin |cekko internal|
  %record) #13# value link)) (#f #f #f #15# 0 90 #f #f))))
(define mine (#(closure (code #(main) pay! ((cell balance)) (lambda pay! (amount) (begin (set!
  balance (+ balance amount)) balance)) (#1# 28 92 28 92 50 83 64 82 65 66 67 74 75 81 84
  91)) #16=#(cell 15)) . #(closure (code #f #f ((cell balance)) (lambda #f () balance) (#1#
  106 125 117 124)) #16#)))
(define next #(closure (code #(main) #f ((cell n)) (lambda #f () (begin (set! n (+ n 1)) n))
  (#(input "<stdin>" 6 "(define next (let ((n 0)) (lambda () (set! n (+ n 1)) n)))") 26 56
  26 56 37 53 45 52 46 47 48 49 50 51 54 55)) #(cell 1)))
(define node #13#)
(define node? #(closure (code #f #f () (lambda node? (object) (#(builtin |cekko internal|
  %record?) object #13#)) (#f #f #f #f #15# 0 90))))
(define numbers #(record #(builtin |srfi 41| <stream>) #(record #(builtin |scheme lazy| promise)
  (done #(record #(builtin |scheme lazy| promise) (delayed . #(closure #17=(code #f #f (n)
  (lambda #f () n) (#9# 36 66 49 50)) 0))) . #(record #(builtin |srfi 41| <stream>) #(record
  #(builtin |scheme lazy| promise) (done #(record #(builtin |scheme lazy| promise) (delayed
  . #(closure #17# 1))) . #(record #(builtin |srfi 41| <stream>) #(record #(builtin |scheme lazy|
  promise) (done #(record #(builtin |scheme lazy| promise) (done . 2)) . #(record #(builtin
  |srfi 41| <stream>) #(record #(builtin |scheme lazy| promise) (chained . #(closure (code
  #(main) #f (n) (lambda #f () (let ((record (let ((object (from (+ n 1)))) (if (#(builtin
  |cekko internal| %record?) object #(builtin |srfi 41| <stream>)) object (#(variable %expected
  #(library |cekko internal|)) (quote stream-cons) #18="a stream" object))))) (#(builtin |cekko internal|
  %record-ref) record #(builtin |srfi 41| <stream>) 0 (quote unwrap)))) (#9# 36 66 36 66 36
  66 51 65 52 56 57 64 58 59 60 61 62 63 #t #f #f #f #t #t #t #t #t #t #t #f #f #f #t #f #f))
  2))))))))))))))
(define ring #12#)
(define sandbox #19=#(environment |scheme base| |cekko program|))
(define seen #(table equal strong a 1))
(define set-link! #(closure (code #f #f () (lambda set-link! (record value) (#(builtin |cekko internal|
  %record-set!) record value #13# 1 (quote set-link!))) (#f #f #f #f #f #15# 0 90 #f #f))))
(define swap! #(syntax-rules swap! #(main) 0 (() ((_ a b) (let ((t a)) (set! a b) (set! b
  t))))))
(define text #(input-port text #t " two"))
(define value #(closure (code #f #f () (lambda value (record) (#(builtin |cekko internal|
  %record-ref) record #13# 0 (quote value))) (#f #f #f #f #15# 0 90 #f #f))))
(define weak #(table eqv weak #12# 3))
(define width #(parameter 20 #(closure (code #(main) #f () (lambda #f (n) (* n 2)) (#(input
  "<stdin>" 43 "(define width (make-parameter 10 (lambda (n) (* n 2))))") 33 53 45 52 46 47
  48 49 50 51)))))
(define #(variable symbols-made #(library |cekko classic|)) 1)
(define #4# #(closure (code #f #f () (lambda wrap (%promise) (#(builtin |cekko internal| %record)
  #(builtin |srfi 41| <stream>) %promise)) (#f #f #f #t #f))))
(define #5# #(closure (code #f #f () (lambda new-promise (%cell) (#(builtin |cekko internal|
  %record) #(builtin |scheme lazy| promise) %cell)) (#f #f #f #t #f))))
(define #6# #(closure (code #f #f () (lambda unwrap (record) (#(builtin |cekko internal| %record-ref)
  record #(builtin |srfi 41| <stream>) 0 (quote unwrap))) (#f #f #f #f #t #f #f))))
(define #7# #(closure (code #f #f () (lambda checked (who object) (if (#(variable stream?
  #(library |srfi 41|)) object) object (#(variable %expected #(library |cekko internal|))
  who #18# object))) (#t #t #t #t #t #t #t #t #t #t #t))))
(define #8# #(closure (code #f #f () (lambda link (head tail) (#4# (#(variable make-promise
  #(library |scheme lazy|)) (#(variable cons #(library |scheme base|)) head tail)))) (#t #t
  #t #t #t #t #t #t #t))))
(define #10# kept)
(define #(variable add! #20=#(environment |scheme base| |cekko program|)) #(closure (code
  #20# #f () (lambda add! (n) (begin (set! sum (+ sum n)) sum)) (#(input "<stdin>" 29 "(define-library (tally)
  (export add!)
  (import (scheme base))
  (begin (define sum 0) (define (add! n) (set! sum (+ sum n)) sum)))")
  89 131 89 131 106 126 116 125 117 118 119 122 123 124 127 130))))
(define #(variable sum #20#) 5)
(import * #(variable * #(library |scheme base|)))
(import + #(variable + #(library |scheme base|)))
(import begin #(variable begin #(library |scheme base|)))
(import call/cc #(variable call/cc #(library |scheme base|)))
(import car #(variable car #(library |scheme base|)))
(import case-lambda #(variable case-lambda #(library |scheme case-lambda|)))
(import cons #(variable cons #(library |scheme base|)))
(import define #(variable define #(library |scheme base|)))
(import define-library #(variable define-library #(library |cekko program|)))
(import define-record-type #(variable define-record-type #(library |scheme base|)))
(import define-stream #(variable define-stream #(library |srfi 41|)))
(import define-syntax #(variable define-syntax #(library |scheme base|)))
(import delay #(variable delay #(library |scheme lazy|)))
(import display #(variable display #(library |scheme write|)))
(import environment #(variable environment #(library |scheme eval|)))
(import eof-object #(variable eof-object #(library |scheme base|)))
(import error #(variable error #(library |scheme base|)))
(import expt #(variable expt #(library |scheme base|)))
(import force #(variable force #(library |scheme lazy|)))
(import gensym #(variable gensym #(library |cekko classic|)))
(import guard #(variable guard #(library |scheme base|)))
(import hash-table-set! #(variable hash-table-set! #(library |srfi 69|)))
(import import #(variable import #(library |cekko program|)))
(import lambda #(variable lambda #(library |scheme base|)))
(import let #(variable let #(library |scheme base|)))
(import list #(variable list #(library |scheme base|)))
(import make-ephemeron #(variable make-ephemeron #(library |srfi 124|)))
(import make-guardian #(variable make-guardian #(library |cekko weak|)))
(import make-hash-table #(variable make-hash-table #(library |srfi 69|)))
(import make-parameter #(variable make-parameter #(library |scheme base|)))
(import make-weak-key-hash-table #(variable make-weak-key-hash-table #(library |cekko weak|)))
(import map #(variable map #(library |scheme base|)))
(import open-input-string #(variable open-input-string #(library |scheme base|)))
(import open-output-string #(variable open-output-string #(library |scheme base|)))
(import quote #(variable quote #(library |scheme base|)))
(import read #(variable read #(library |scheme read|)))
(import set! #(variable set! #(library |scheme base|)))
(import stream-cons #(variable stream-cons #(library |srfi 41|)))
(import stream-ref #(variable stream-ref #(library |srfi 41|)))
(import string-ci-hash #(variable string-ci-hash #(library |srfi 69|)))
(import string-ci=? #(variable string-ci=? #(library |scheme char|)))
(import syntax-rules #(variable syntax-rules #(library |scheme base|)))
(import t:add! #(variable add! #20#))
(import values #(variable values #(library |scheme base|)))
(import vector #(variable vector #(library |scheme base|)))
(import write #(variable write #(library |scheme write|)))
(import #(variable cond-expand #19#) #(variable cond-expand #(library |scheme base|)))
(import #(variable + #20#) #(variable + #(library |scheme base|)))
(import #(variable cond-expand #20#) #(variable cond-expand #(library |scheme base|)))
(import #(variable define #20#) #(variable define #(library |scheme base|)))
(import #(variable set! #20#) #(variable set! #(library |scheme base|)))
(exports #20# ((add! . #(variable add! #20#))))
(sees |cekko weak| |srfi 124| |srfi 41| |scheme base| |scheme write| |cekko program| |scheme cxr|
  |scheme char| |scheme inexact| |scheme case-lambda| |scheme complex| |scheme eval| |scheme file|
  |scheme lazy| |scheme load| |scheme process-context| |scheme read| |scheme repl| |scheme time|
  |scheme r5rs| |cekko classic| |cekko gc| |cekko session| |srfi 1| |srfi 8| |srfi 27| |srfi 48|
  |srfi 69| |srfi 132| |srfi 151| |cekko compat| |cekko debug|)
(library tally #20#)
(assigned #(variable symbols-made #(library |cekko classic|)))
(assigned #(variable sum #20#))
;;; End of the session. CRC-32: 0c12898f
