;;; What programs written for Guile, MIT Scheme and Chez use without an import.
;;; A name on whose meaning those Schemes disagree is left out.

(define-library (cekko compat)
  (export
   ;; Syntax
   define-syntax-rule fluid-let named-lambda use-modules λ

   ;; Escapes and exceptions
   call-with-escape-continuation call/ec catch condition/report-string let/cc
   let/ec throw

   ;; Lists, vectors and tables
   acons assoc-ref assq-ref assv-ref except-last-pair fold-left hash-fold
   hash-for-each hash-map->list hash-ref hash-remove! hash-set! hash-table/get
   hash-table/put! list-head make-equal-hash-table make-initialized-vector
   make-strong-eqv-hash-table subvector vector-grow

   ;; Strings and symbols
   call-with-input-string string-contains string-index string-join string-null?
   string-pad string-pad-left string-pad-right string-prefix? string-reverse
   string-search-forward string-split string-suffix? string-trim-both
   string-trim-right symbol-append symbol<? with-input-from-string

   ;; Streams
   empty-stream? list->stream stream->list stream-filter stream-first
   stream-for-each stream-head stream-map stream-nil stream-ref stream-rest
   stream-tail

   ;; The rest
   ash false? flush-output force-output identity logand logior lognot logxor pp
   pretty-print real-time system-global-environment user-initial-environment)
  (import (scheme base) (scheme case-lambda) (srfi 1) (srfi 13) (srfi 14) (srfi 48)
          (srfi 69) (srfi 151) (cekko classic) (cekko debug) (cekko program) (cekko internal))
  (include "compat/syntax.scm")
  (include "compat/control.scm")
  (include "compat/collections.scm")
  (include "compat/strings.scm")
  (include "compat/streams.scm")
  (begin
    ;; `object` itself.
    (define (identity object) object)

    ;; Another name for `not`.
    (define false? not)

    ;; Another name for `arithmetic-shift`.
    (define ash arithmetic-shift)

    ;; Another name for `bitwise-and`.
    (define logand bitwise-and)

    ;; Another name for `bitwise-ior`.
    (define logior bitwise-ior)

    ;; Another name for `bitwise-not`.
    (define lognot bitwise-not)

    ;; Another name for `bitwise-xor`.
    (define logxor bitwise-xor)

    ;; Another name for `flush-output-port`.
    (define flush-output flush-output-port)

    ;; Another name for `flush-output-port`.
    (define force-output flush-output-port)

    ;; Writes `object` over as many indented lines as it needs.
    (define pretty-print
      (case-lambda
        ((object) (format #t "~y" object))
        ((object port) (format port "~y" object))))

    ;; The milliseconds since a moment in this run, as a float.
    (define (real-time) (* 1000 (runtime)))

    ;; The environment of the REPL or the main program.
    (define system-global-environment (%main-environment))

    ;; The environment of the REPL or the main program.
    (define user-initial-environment (%main-environment))))
