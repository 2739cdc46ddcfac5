;;; SRFI 113: sets and bags.  A set is a bag whose counts stop at 1, so one procedure serves both.

(define-library (srfi 113)
  (export list->set list->set! set set->list set-adjoin set-adjoin! set-any? set-comparator
          set-contains? set-copy set-count set-delete set-delete! set-delete-all set-delete-all!
          set-difference set-difference! set-disjoint? set-element-comparator set-empty? set-every?
          set-filter set-filter! set-find set-fold set-for-each set-intersection set-intersection!
          set-map set-member set-partition set-partition! set-remove set-remove! set-replace
          set-replace! set-search! set-size set-unfold set-union set-union! set-xor set-xor! set<=?
          set<? set=? set>=? set>? set?

          alist->bag bag bag->alist bag->set bag-comparator bag-decrement! bag-element-count
          bag-fold-unique bag-for-each-unique bag-increment! bag-product bag-product! bag-sum
          bag-sum! bag-unfold bag-unique-size bag? list->bag set->bag set->bag!
          (rename list->set! list->bag!) (rename set->list bag->list)
          (rename set-adjoin! bag-adjoin!) (rename set-adjoin bag-adjoin) (rename set-any? bag-any?)
          (rename set-contains? bag-contains?) (rename set-copy bag-copy)
          (rename set-count bag-count) (rename set-delete! bag-delete!)
          (rename set-delete-all! bag-delete-all!) (rename set-delete-all bag-delete-all)
          (rename set-delete bag-delete) (rename set-difference! bag-difference!)
          (rename set-difference bag-difference) (rename set-disjoint? bag-disjoint?)
          (rename set-element-comparator bag-element-comparator) (rename set-empty? bag-empty?)
          (rename set-every? bag-every?) (rename set-filter! bag-filter!)
          (rename set-filter bag-filter) (rename set-find bag-find) (rename set-fold bag-fold)
          (rename set-for-each bag-for-each) (rename set-intersection! bag-intersection!)
          (rename set-intersection bag-intersection) (rename set-map bag-map)
          (rename set-member bag-member) (rename set-partition! bag-partition!)
          (rename set-partition bag-partition) (rename set-remove! bag-remove!)
          (rename set-remove bag-remove) (rename set-replace! bag-replace!)
          (rename set-replace bag-replace) (rename set-search! bag-search!)
          (rename set-size bag-size) (rename set-union! bag-union!) (rename set-union bag-union)
          (rename set-xor! bag-xor!) (rename set-xor bag-xor) (rename set<=? bag<=?)
          (rename set<? bag<?) (rename set=? bag=?) (rename set>=? bag>=?) (rename set>? bag>?))
  (import (scheme base) (srfi 1) (srfi 125) (srfi 128) (cekko internal))
  (include "113/elements.scm")
  (include "113/wholes.scm"))
