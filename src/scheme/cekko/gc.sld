;;; Finding out what is on the heap, and why.  The rest of this library is written in Rust.

(define-library (cekko gc)
  (export allocated-by heap-census heap-path heap-retained leaks? show-heap show-retained
          show-sites show-why track-allocations! write-heap-snapshot)
  (import (scheme base) (scheme case-lambda) (scheme time) (cekko internal))
  (include "gc/leaks.scm")
  (begin
    ;; Calls `look` with the waiting frames, on a heap that holds no garbage.
    (define (after-collection look)
      (gc)
      (call-with-current-continuation look))

    ;; The live objects by type, largest first: a list of `(type objects bytes)`.
    (define (heap-census)
      (after-collection %heap-census))

    ;; The memory that only one top-level name keeps alive, or only a list of several, largest
    ;; first: a list of `(who objects bytes)`.
    (define (heap-retained)
      (after-collection %heap-retained))

    ;; A shortest path to `object`: a list of a root and the steps from it.  It is `#f` if nothing
    ;; keeps `object` alive.
    (define (heap-path object)
      (call-with-current-continuation
       (lambda (calls) (%heap-path calls object))))

    ;; Writes all that is alive to `file`, as a .heapsnapshot for the Memory panel of Chrome's DevTools.
    (define (write-heap-snapshot file)
      (unless (string? file) (%expected 'write-heap-snapshot "a string" file))
      (after-collection (lambda (calls) (%write-heap-snapshot calls file))))

    ;; Prints the live objects by type and the change since last time, as `,heap` does.
    (define (show-heap)
      (write-string (after-collection %heap-report)))

    ;; Prints the `count` names that keep most memory alive, or 15, as `,retained` does.
    (define show-retained
      (case-lambda
        (() (write-string (after-collection %retained-report)))
        ((count)
         (unless (and (exact-integer? count) (<= 0 count 1000000000))
           (%expected 'show-retained "a number of rows" count))
         (write-string (after-collection (lambda (calls) (%retained-report calls count)))))))

    ;; Prints a shortest path from a root to `object`, as `,why` does.
    (define (show-why object)
      (write-string
       (call-with-current-continuation
        (lambda (calls) (%why-report calls object)))))))
