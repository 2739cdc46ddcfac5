;;; The part of SRFI 13 that needs no import, as in Guile.  It leaves out the helpers for
;;; writers of libraries, and `string-trim`, which in MIT Scheme trims both ends.

(define-library (cekko strings)
  (export reverse-list->string string-any string-append/shared string-ci<
          string-ci<= string-ci<> string-ci= string-ci> string-ci>= string-compare
          string-compare-ci string-concatenate string-concatenate-reverse
          string-concatenate-reverse/shared string-concatenate/shared
          string-contains string-contains-ci string-count string-delete
          string-downcase! string-drop string-drop-right string-every string-filter
          string-fold string-fold-right string-for-each-index string-hash-ci
          string-index string-index-right string-join string-map! string-null?
          string-pad string-pad-right string-prefix-ci? string-prefix-length
          string-prefix-length-ci string-prefix? string-replace string-reverse
          string-reverse! string-skip string-skip-right string-suffix-ci?
          string-suffix-length string-suffix-length-ci string-suffix?
          string-tabulate string-take string-take-right string-titlecase
          string-titlecase! string-tokenize string-trim-both string-trim-right
          string-unfold string-unfold-right string-upcase! string-xcopy! string<
          string<= string<> string= string> string>= substring/shared xsubstring)
  (import (srfi 13)))
