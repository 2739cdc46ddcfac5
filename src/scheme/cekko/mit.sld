;;; MIT Scheme's everyday names, beyond those of `(cekko compat)`.

(define-library (cekko mit)
  (export
   ;; Syntax
   declare define-integrable the-environment load-option
   (rename interaction-environment nearest-repl/environment)

   ;; Lists, vectors and streams
   del-assoc del-assq del-assv list-search-positive list-transform-positive list-transform-negative
   make-initialized-list (rename make-initialized-vector make-vector-initialized)
   (rename sort merge-sort)
   reduce-left stream stream-append sublist vector-first vector-head vector-last vector-tail
   cell-contents cell? make-cell set-cell-contents!

   ;; Tables
   1d-table/get 1d-table/put! (rename make-strong-eqv-hash-table make-1d-table) 2d-get 2d-put!
   (rename hash-table-clear! hash-table/clear!) (rename hash-table-size hash-table/count)
   (rename hash-table-values hash-table/datum-list) (rename hash-table-keys hash-table/key-list)
   (rename hash-table-delete! hash-table/remove!) hash-table-clear! hash-table-contains?
   (rename make-equal-hash-table make-string-hash-table)
   (rename make-strong-eqv-hash-table make-eqv-hash-table)
   (rename make-strong-eqv-hash-table make-key-weak-eqv-hash-table)

   ;; Strings, symbols and numbers
   (rename bitwise-and bit-and) (rename bitwise-ior bit-or) (rename bitwise-xor bit-xor) char->digit
   char-ascii? cube digit->char exact-nonnegative-integer? exact-positive-integer? exact-rational?
   exact-floor exact-round (rename gensym generate-uninterned-symbol) (rename string->symbol intern)
   (rename string-take string-head) (rename string-drop string-tail) string-search-all
   string-search-backward (rename %uninterned-symbol string->uninterned-symbol) symbol
   (rename + fix:+) (rename - fix:-) (rename * fix:*) (rename = fix:=) (rename < fix:<)
   (rename > fix:>)
   (rename <= fix:<=) (rename >= fix:>=) (rename quotient fix:quotient)
   (rename remainder fix:remainder)
   (rename + flo:+) (rename - flo:-) (rename * flo:*) (rename / flo:/) (rename = flo:=)
   (rename < flo:<)
   (rename > flo:>) (rename quotient integer-truncate) (rename floor-quotient integer-floor)

   ;; Conditions
   access-condition bind-condition-handler condition-constructor condition-signaller
   (rename &serious condition-type:error) make-condition-type (rename raise standard-error-handler)
   write-condition-report (rename error-object-irritants error-irritants)
   (rename error-object-message error-message) guarantee warn within-continuation

   ;; The system
   (rename directory-pathname directory-namestring) (rename values ->namestring)
   (rename values ->pathname) directory-pathname merge-pathnames (rename current-directory pwd)
   real-time-clock with-timings
   (rename current-directory working-directory-pathname) with-working-directory-pathname write-line
   (rename %current-file current-load-pathname) (rename system run-shell-command) write-to-string)
  (import (scheme base) (scheme case-lambda) (scheme lazy) (scheme repl) (scheme write) (srfi 1)
          (srfi 13) (srfi 48) (srfi 69) (srfi 151) (rnrs conditions)
          (rnrs records procedural) (rnrs records inspection) (cekko classic) (cekko compat)
          (cekko system)
          (cekko internal))
  (include "mit/data.scm")
  (include "mit/conditions.scm")
  (include "mit/control.scm"))
