;; A hash table of a million small vectors, whose entries are replaced.
;; answer: 981661
(import (scheme base) (scheme write) (srfi 69))

(define table (make-hash-table))

(do ((turn 0 (+ turn 1))
     (seed 1 (modulo (* seed 48271) 2147483647)))
    ((= turn 4000000))
  (hash-table-set! table (modulo seed 1000000) (vector turn (list seed turn))))

(display (hash-table-size table))
