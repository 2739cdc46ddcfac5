;;; SRFI 43: vectors.  Only what differs from SRFI 133.

(import (scheme base) (srfi 43) (check))

(check (vector-fold list 'z '#(a b)) => '(1 (0 z a) b))
(check (vector-fold-right list 'z '#(a b c) '#(d e)) => '(0 (1 z b e) a d))
(check (vector-map list '#(a b) '#(c d) '#(e f g)) => '#((0 a c e) (1 b d f)))
(check (let ((v (vector 5 5))) (vector-map! + v) v) => '#(5 6))
(check (let ((seen '()))
         (vector-for-each (lambda items (set! seen (cons items seen))) '#(a b))
         seen)
       => '((1 b) (0 a)))
(check (vector-count = '#(0 5 2)) => 2)
(check (vector-index odd? '#(2 3)) => 1)
(check (list (vector-copy '#(a b)) (vector-copy '#(a b c) 1 2) (vector-copy '#(a b) 1 4 'z))
       => '(#(a b) #(b) #(b z z)))
(check (list (list->vector '(a b c) 1) (reverse-list->vector '(a b c) 0 2)) => '(#(b c) #(b a)))

(check-error (vector-map list '(1)) "vector-map: expected a vector")
(check-error (vector-copy '#(a) 2 3) "vector-copy: expected an index from 0 to 1, got 2")
(check-error (list->vector '(a) 0 2) "list->vector: expected an index from 0 to 1, got 2")

(check-report)
