;;; Chez Scheme's everyday names, beyond those of R6RS and `(cekko compat)`.

(define-library (cekko chez)
  (export
   ;; Syntax
   datum define-record eval-when module rec record-case time trace-define trace-lambda with-values
   (rename syntax->datum syntax-object->datum) (rename datum->syntax datum->syntax-object)

   ;; Output and errors
   assertion-violationf display-condition errorf fprintf printf warning
   (rename current-output-port console-output-port) (rename current-error-port console-error-port)

   ;; Data
   (rename every andmap) (rename any ormap) box box? set-box! unbox (rename cons* list*) char-
   enumerate
   getprop putprop hashtable-cells hashtable-values (rename remq remq!) subst
   (rename bitwise-xor fxlogxor) (rename bitwise-and fxlogand) (rename bitwise-ior fxlogor)
   (rename bitwise-ior logor) (rename fx=? fx=) (rename fx<? fx<) (rename fx>? fx>)
   (rename fx<=? fx<=)
   (rename fx>=? fx>=) (rename 1+ fx1+) (rename 1- fx1-) (rename quotient fx/)
   (rename quotient fxquotient) (rename remainder fxremainder) (rename modulo fxmodulo)
   (rename abs fxabs)
   (rename fxarithmetic-shift-left fxsll) (rename fxarithmetic-shift-right fxsra) (rename fl=? fl=)
   (rename fl<? fl<) (rename fl>? fl>) (rename fl<=? fl<=) (rename fl>=? fl>=) flonum->fixnum
   (rename greatest-fixnum most-positive-fixnum) (rename least-fixnum most-negative-fixnum)

   ;; The system
   (rename call/cc call/1cc) (rename gc collect) (rename real-time-clock cpu-time)
   (rename directory-files directory-list)
   command-line-arguments optimize-level (rename make-parameter make-thread-parameter) top-level-value
   (rename defined? top-level-bound?))
  (import (scheme base) (scheme case-lambda) (scheme process-context) (scheme write) (srfi 1)
          (srfi 31)
          (ice-9 format) (srfi 111) (srfi 151) (rnrs base) (rnrs lists) (rnrs conditions)
          (rnrs hashtables)
          (rnrs arithmetic fixnums) (rnrs arithmetic flonums) (cekko classic) (cekko compat)
          (cekko debug) (cekko gc) (cekko guile) (cekko mit) (cekko syntax) (cekko system)
          (cekko internal))
  (include "chez/syntax.scm")
  (begin
    ;; `format` to the current output port.
    (define (printf text . objects) (apply format #t text objects))

    ;; `format` to `port`.
    (define (fprintf port text . objects) (apply format port text objects))

    ;; Raises an error whose message `format` makes.
    (define (errorf who text . objects) (error who (apply format #f text objects)))

    ;; Raises an assertion violation whose message `format` makes.
    (define (assertion-violationf who text . objects)
      (assertion-violation who (apply format #f text objects)))

    ;; Writes a warning to the current error port.
    (define (warning who message . irritants)
      (format (current-error-port) "Warning in ~a: ~a" who message)
      (for-each (lambda (irritant) (format (current-error-port) " ~s" irritant)) irritants)
      (newline (current-error-port)))

    ;; Writes what a report would say of `raised`.
    (define (display-condition raised . port) (apply display (%describe raised) port))

    ;; The distance between the codes of two characters.
    (define (char- a b) (- (char->integer a) (char->integer b)))

    ;; The indices of `items`.
    (define (enumerate items) (iota (length items)))

    ;; `tree` with `new` in the place of each part that is `equal?` to `old`.
    (define (subst new old tree)
      (cond ((equal? old tree) new)
            ((pair? tree) (cons (subst new old (car tree)) (subst new old (cdr tree))))
            (else tree)))

    (define properties (make-eq-hashtable))

    ;; Gives `symbol` a property.
    (define (putprop symbol key value)
      (hashtable-update! properties symbol (lambda (alist) (assq-set! alist key value)) '()))

    ;; A property of `symbol`, or else `default`, or else `#f`.
    (define (getprop symbol key . default)
      (cond ((assq key (hashtable-ref properties symbol '())) => cdr)
            (else (apply noop default))))

    ;; A vector of the values in `table`.
    (define (hashtable-values table)
      (let-values (((keys values) (hashtable-entries table))) values))

    ;; A vector of new pairs of each key of `table` and its value.
    (define (hashtable-cells table)
      (let-values (((keys values) (hashtable-entries table))) (vector-map cons keys values)))

    ;; The whole part of `x`, exactly.
    (define (flonum->fixnum x) (exact (truncate x)))

    ;; The level 2: cekko always checks types.  It ignores a level that it is given.
    (define (optimize-level . level) (if (null? level) 2 (void)))

    ;; The arguments after the program's name.
    (define (command-line-arguments) (cdr (command-line)))

    ;; The value of the main program's variable of that name.
    (define (top-level-value name)
      (if (symbol? name) (primitive-eval name) (%expected 'top-level-value "a symbol" name)))))
