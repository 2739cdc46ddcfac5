;;; SRFI 115: regular expressions.  They match in linear time, so there are no back references and
;;; there is no looking around.

(define-library (srfi 115)
  (export char-set->sre regexp regexp->sre regexp-extract regexp-fold regexp-match->list
          regexp-match-count
          regexp-match-submatch regexp-match-submatch-end regexp-match-submatch-start regexp-match?
          regexp-matches regexp-matches? regexp-partition regexp-replace regexp-replace-all
          regexp-search
          regexp-split regexp? rx valid-sre?)
  (import (scheme base) (scheme cxr) (srfi 1) (srfi 13) (srfi 14) (cekko internal))
  (include "arguments.scm")
  (include "115/translate.scm")
  (include "115/matches.scm"))
