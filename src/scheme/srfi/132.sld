;;; SRFI 132: sorting.
;;;
;;; Every sort is the same stable merge sort, on a private vector.  So a sort that
;;; is abandoned, by an error in the ordering say, leaves its argument as it was.

(define-library (srfi 132)
  (export list-delete-neighbor-dups list-delete-neighbor-dups! list-merge
          list-merge! list-sort list-sort! list-sorted? list-stable-sort
          list-stable-sort! vector-delete-neighbor-dups
          vector-delete-neighbor-dups! vector-find-median vector-find-median!
          vector-merge vector-merge! vector-select! vector-separate! vector-sort
          vector-sort! vector-sorted? vector-stable-sort vector-stable-sort!)
  (import (scheme base) (srfi 1) (cekko internal))
  (include "arguments.scm")
  (include "132/vectors.scm")
  (include "132/select.scm")
  (include "132/lists.scm"))
