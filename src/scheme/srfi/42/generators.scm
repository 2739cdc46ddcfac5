;;; Generators.  Each takes a continuation `(keyword operand ...)` before its own operands, and hands
;;; it a loop: `(setup (variable ...) turn go-on? (step ...))`.  `setup` and `turn` are lists of
;;; the heads of `let` and `when` forms, each of which encloses all that follows.

(define-syntax enclose
  (syntax-rules ()
    ((_ () inner) inner)
    ((_ ((head ...) . rest) inner) (head ... (enclose rest inner)))))

(define-syntax run-loop
  (syntax-rules ()
    ((_ body (setup variables turn go-on? steps))
     (enclose setup (let again variables
                      (enclose turn (begin body (when go-on? (again . steps)))))))))

;; Expands a generator.  One with `(index name)` runs beside a counter.
(define-syntax generate
  (syntax-rules (index)
    ((_ then (keyword name (index counter) . operands))
     (:parallel then (keyword name . operands) (:integers counter)))
    ((_ then (keyword . operands)) (keyword then . operands))))

;; (:do (binding ...) test (step ...)), or with six operands as the SRFI has it
;; The most general generator.
(define-syntax :do
  (syntax-rules ()
    ((_ (then ...) variables test steps) (then ... (() variables ((when test)) #t steps)))
    ((_ (then ...) setup variables test turn go-on? steps)
     (then ... ((setup) variables ((when test) turn) go-on? steps)))))

;; (:let name value)
;; Generates one value.
(define-syntax :let
  (syntax-rules ()
    ((_ then name value) (:do then (let ((name value))) () #t (let ()) #f ()))))

;; (:parallel generator ...)
;; Runs generators side by side, until one ends.
(define-syntax :parallel
  (syntax-rules ()
    ((_ then . generators) (side-by-side then generators (() () () #t ()) (() () () #t ())))))

(define-syntax side-by-side
  (syntax-rules ()
    ((_ (then ...) () ((a ...) (b ...) (c ...) d (e ...)) ((f ...) (g ...) (h ...) i (j ...)))
     (then ... ((a ... f ...) (b ... g ...) (c ... h ...) (and d i) (e ... j ...))))
    ((_ then (next . rest) one other) (side-by-side (and-beside then next rest) () one other))))

(define-syntax and-beside
  (syntax-rules ()
    ((_ then next rest loop) (generate (side-by-side then rest loop) next))))

;; (:while generator test)
;; Ends a generator before the first value for which `test` fails.
(define-syntax :while
  (syntax-rules ()
    ((_ then generator test) (:parallel then generator (:do () test ())))))

;; (:until generator test)
;; Ends a generator after the first value for which `test` holds.
(define-syntax :until
  (syntax-rules ()
    ((_ then generator test) (:parallel then generator (:do (let ()) () #t (let ()) (not test) ())))))

;; (:integers name)
;; Generates 0, 1, 2 and so on.
(define-syntax :integers
  (syntax-rules ()
    ((_ then name) (:do then ((name 0)) #t ((+ name 1))))))

;; (:list name list ...)
;; Generates the elements of lists.
(define-syntax :list
  (syntax-rules ()
    ((_ then name items ...)
     (:do then (let ()) ((left (append items ...))) (pair? left) (let ((name (car left)))) #t
          ((cdr left))))))

(define-syntax by-index
  (syntax-rules ()
    ((_ then name (binding ...) count k element)
     (:do then (let* (binding ... (end count))) ((k 0)) (< k end) (let ((name element))) #t
          ((+ k 1))))))

;; (:string name string ...)
;; Generates the characters of strings.
(define-syntax :string
  (syntax-rules ()
    ((_ then name part ...)
     (by-index then name ((whole (string-append part ...))) (string-length whole) k
               (string-ref whole k)))))

;; (:vector name vector ...)
;; Generates the elements of vectors.
(define-syntax :vector
  (syntax-rules ()
    ((_ then name one)
     (by-index then name ((whole one)) (vector-length whole) k (vector-ref whole k)))
    ((_ then name part ...) (:vector then name (vector-append part ...)))))

;; (:real-range name [start] stop [step])
;; Generates numbers from `start` up to `stop`.
(define-syntax :real-range
  (syntax-rules ()
    ((_ then name stop) (:real-range then name 0 stop))
    ((_ then name start stop) (:real-range then name start stop 1))
    ((_ then name start stop step)
     (by-index then name ((from start) (to stop) (by step)
                          (from (if (exact? (+ to by)) from (inexact from))))
               (ceiling (/ (- to from) by)) k (+ from (* k by))))))

;; (:range name [start] stop [step])
;; Generates exact integers from `start` up to `stop`.
(define-syntax :range
  (syntax-rules ()
    ((_ then name bound ...) (:real-range then name (whole bound) ...))))

(define (whole n) (if (exact-integer? n) n (%expected ':range "an exact integer" n)))

;; (:char-range name first last)
;; Generates characters, `last` too.
(define-syntax :char-range
  (syntax-rules ()
    ((_ then name first last)
     (by-index then name ((from (char->integer first))) (- (char->integer last) from -1) k
               (integer->char (+ from k))))))

;; (:port name port [read])
;; Generates what is read from a port.
(define-syntax :port
  (syntax-rules ()
    ((_ then name port) (:port then name port read))
    ((_ then name port reader)
     (:do then (let ((source port) (next reader))) ((name (next source))) (not (eof-object? name))
          (let ()) #t ((next source))))))

;; (:dispatched name dispatch argument ...)
;; Generates from the procedure that `dispatch` gives for the list of the arguments.
(define-syntax :dispatched
  (syntax-rules ()
    ((_ then name dispatch argument ...)
     (:do then (let ((next (dispatched dispatch (list argument ...))) (end (list 'end))))
          ((name (next end))) (not (eq? name end)) (let ()) #t ((next end))))))

(define (dispatched dispatch arguments)
  (or (dispatch arguments) (error "no generator takes the arguments" arguments)))

;; (: name argument ...)
;; Generates by the types of the arguments.
(define-syntax :
  (syntax-rules ()
    ((_ then name argument ...) (:dispatched then name (:-dispatch-ref) argument ...))))

;; A procedure that gives a generator's next value, or else its own argument.
(define-syntax :generator-proc
  (syntax-rules ()
    ((_ (keyword . operands)) (keyword (as-procedure name) name . operands))))

(define-syntax as-procedure
  (syntax-rules ()
    ((_ name (setup ((variable initial) ...) turn go-on? (step ...)))
     (enclose setup
              (let ((resume #f))
                (define (next variable ...)
                  (set! resume list)
                  (enclose turn (set! resume (cons name (lambda ()
                                                          (if go-on? (next step ...)
                                                              (set! resume list)))))))
                (lambda (end)
                  (cond ((not resume) (next initial ...))
                        ((pair? resume) ((cdr resume))))
                  (if (pair? resume) (car resume) end)))))))

;; The dispatcher for lists, strings, vectors, numbers, characters and ports.
(define (make-initial-:-dispatch)
  (lambda (all)
    (cond ((null? all) 'srfi-42)
          ((every list? all) (:generator-proc (:list (concatenate all))))
          ((every string? all) (:generator-proc (:string (string-concatenate all))))
          ((every vector? all) (:generator-proc (:vector (apply vector-append all))))
          ((every real? all)
           (case (length all)
             ((1) (:generator-proc (:real-range (first all))))
             ((2) (:generator-proc (:real-range (first all) (second all))))
             ((3) (:generator-proc (:real-range (first all) (second all) (third all))))
             (else #f)))
          ((and (every char? all) (= (length all) 2))
           (:generator-proc (:char-range (first all) (second all))))
          ((input-port? (car all))
           (:generator-proc (:port (car all) (if (null? (cdr all)) read (cadr all)))))
          (else #f))))

(define dispatcher (make-initial-:-dispatch))

;; The dispatcher that `:` uses.
(define (:-dispatch-ref) dispatcher)

;; Replaces the dispatcher that `:` uses.
(define (:-dispatch-set! new) (set! dispatcher new))

;; The dispatcher that takes what either of two takes.
(define (dispatch-union a b)
  (lambda (all)
    (let ((one (a all)) (other (b all)))
      (cond ((null? all)
             (append (if (list? one) one (list one)) (if (list? other) other (list other))))
            ((and one other) (error "dispatch-union: both dispatchers take" all))
            (else (or one other))))))
