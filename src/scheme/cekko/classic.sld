;;; Names that textbooks and older Schemes take for granted.  A file with no
;;; import sees them, and so does the REPL.

(define-library (cekko classic)
  (export -1+ 1+ 1- add1 assert atom? call-with-output-string cons-stream dec
          false gensym inc nil random runtime sleep sort sort! stream-car
          stream-cdr stream-null? stream-pair? sub1 the-empty-stream true void
          with-output-to-string)
  (import (scheme base) (scheme case-lambda) (scheme lazy) (srfi 132)
          (cekko internal))
  (include "classic/output.scm")
  (begin
    ;; `#t`.
    (define true #t)

    ;; `#f`.
    (define false #f)

    ;; The empty list.
    (define nil '())

    ;; Ignores its arguments, and returns the unspecified value.
    (define (void . ignored) (if #f #f))

    ;; Whether `object` is neither a pair nor the empty list.
    (define (atom? object) (not (or (pair? object) (null? object))))

    ;; Waits for `seconds`, which need not be whole.  What has been written to
    ;; the current output port is passed on first.
    (define (sleep seconds)
      (unless (and (real? seconds) (>= seconds 0))
        (%expected 'sleep "a number of seconds" seconds))
      (when (output-port-open? (current-output-port))
        (flush-output-port))
      (%sleep-until (%deadline (inexact seconds))))

    ;; `n` plus one.
    (define (1+ n) (+ n 1))

    ;; `n` plus one.
    (define (add1 n) (+ n 1))

    ;; `n` plus one.
    (define (inc n) (+ n 1))

    ;; `n` minus one.
    (define (-1+ n) (- n 1))

    ;; `n` minus one.
    (define (1- n) (- n 1))

    ;; `n` minus one.
    (define (sub1 n) (- n 1))

    ;; `n` minus one.
    (define (dec n) (- n 1))

    ;; The value of `test`, unless that is `#f`: then an error that shows `test`
    ;; and the values of the details.
    (define-syntax assert
      (syntax-rules ()
        ((_ test detail ...) (or test (error "assertion failed:" 'test detail ...)))))

    (define symbols-made 0)

    ;; A symbol that is `eq?` to no other.  Its name is `prefix`, or g, and a number.
    (define gensym
      (case-lambda
        (() (gensym "g"))
        ((prefix)
         (let ((prefix (cond ((string? prefix) prefix)
                             ((symbol? prefix) (symbol->string prefix))
                             (else (%expected 'gensym "a string or a symbol" prefix)))))
           (set! symbols-made (+ symbols-made 1))
           (%uninterned-symbol (string-append prefix (number->string symbols-made)))))))

    ;; A stream: a pair of `head` and a promise of `tail`.
    (define-syntax cons-stream
      (syntax-rules ()
        ((_ head tail) (cons head (delay tail)))))

    ;; The stream with no elements, which is the empty list.
    (define the-empty-stream '())

    ;; Whether `object` is the empty stream.
    (define (stream-null? object) (null? object))

    ;; Whether `object` is a pair whose `cdr` is a promise.
    (define (stream-pair? object) (and (pair? object) (promise? (cdr object))))

    ;; The first element of `stream`.
    (define (stream-car stream)
      (if (pair? stream)
          (car stream)
          (%expected 'stream-car "a stream that is not empty" stream)))

    ;; The rest of `stream`, which is computed the first time it is asked for.
    (define (stream-cdr stream)
      (if (stream-pair? stream)
          (force (cdr stream))
          (%expected 'stream-cdr "a stream that is not empty" stream)))

    ;; Schemes differ on which argument comes first, so both orders are taken.
    (define (sort-either who a b sort-list sort-vector)
      (let ((sequence (if (procedure? a) b a))
            (less? (if (procedure? a) a b)))
        (cond ((not (procedure? less?)) (%expected who "a procedure to compare with" less?))
              ((vector? sequence) (sort-vector less? sequence))
              ((list? sequence) (sort-list less? sequence))
              (else (%expected who "a list or a vector" sequence)))))

    ;; A sorted copy of the list or vector `sequence`.  Equal elements keep their
    ;; order.  `less?` may also come first.
    (define (sort sequence less?)
      (sort-either 'sort sequence less? list-sort vector-sort))

    ;; Like `sort`, but sorts `sequence` itself, and returns it.
    (define (sort! sequence less?)
      (sort-either 'sort! sequence less? list-sort!
                   (lambda (less? vector) (vector-sort! less? vector) vector)))))
