;;; Guile's everyday names, beyond those of `(cekko compat)`.

(define-library (cekko guile)
  (export
   ;; Modules and definitions
   %load-path add-to-load-path current-filename define*-public define-once define-public
   (rename define-integrable define-inlinable) defined? load-from-path primitive-eval
   (rename interaction-environment current-module) (rename load primitive-load)

   ;; Control
   and=> compose const false-if-exception fluid-ref fluid-set! make-fluid negate
   raise-exception scm-error while with-fluids (rename exit quit) (rename exit primitive-exit)
   (rename every and-map) (rename any or-map) noop unspecified? *unspecified*

   ;; Lists and tables
   alist->hashq-table assoc-remove! assoc-set! assq-remove! assq-set! assv-remove! assv-set!
   (rename remq delq) delq! (rename remv delv) (rename hash-table-clear! hash-clear!)
   hash-count hashq-ref hashq-remove! hashq-set! (rename hashq-ref hashv-ref)
   (rename hashq-remove! hashv-remove!) (rename hashq-set! hashv-set!) merge
   (rename sort sort-list) sorted? (rename sort stable-sort)

   ;; Strings and numbers
   (rename bit-count logcount) (rename any-bit-set? logtest) (rename bit-set? logbit?)
   (rename mod euclidean-remainder)
   (rename div euclidean-quotient) (rename infinite? inf?) inf (rename expt integer-expt) log10
   modulo-expt object->string peek (rename peek pk) (rename format simple-format)
   (rename string-titlecase string-capitalize) (rename string-index-right string-rindex)
   string-replace-substring

   ;; The system
   basename current-time dirname (rename current-jiffy get-internal-real-time)
   (rename current-jiffy get-internal-run-time) (rename current-directory getcwd)
   (rename current-directory chdir) (rename get-environment-variable getenv)
   internal-time-units-per-second (rename create-directory mkdir) open-file
   (rename command-line program-arguments) (rename run-program system*) usleep)
  (import (scheme base) (scheme case-lambda) (scheme eval) (scheme file) (scheme inexact)
          (scheme load) (scheme process-context) (scheme repl) (scheme time) (scheme write) (srfi 1)
          (srfi 13) (srfi 48) (srfi 69) (srfi 132) (srfi 151) (rnrs base) (cekko classic)
          (cekko compat) (cekko keywords) (cekko mit) (cekko syntax) (cekko system)
          (rnrs lists) (cekko internal))
  (include "guile/control.scm")
  (include "guile/data.scm")
  (include "guile/system.scm"))
