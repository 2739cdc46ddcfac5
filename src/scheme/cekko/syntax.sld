;;; Procedural macros: `syntax-case` as R6RS has it, and the older kinds on the same base.

(define-library (cekko syntax)
  (export bound-identifier=? free-identifier=? generate-temporaries identifier-syntax
          make-variable-transformer quasisyntax syntax->list syntax-violation unsyntax
          unsyntax-splicing with-syntax

          close-syntax define-macro defmacro er-macro-transformer identifier=?
          ir-macro-transformer make-syntactic-closure rsc-macro-transformer
          sc-macro-transformer strip-syntactic-closures strip-syntax)
  (import (scheme base) (scheme case-lambda) (cekko internal))
  (include "syntax/case.scm")
  (include "syntax/renaming.scm"))
