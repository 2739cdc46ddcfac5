;; Calls and returns with very many values, which pass through the machine's own slots.
;; size: 2000
(import (scheme base) (scheme read))
(define n (read))
(define items (make-list 10000 0))
(do ((i 0 (+ i 1))) ((= i n))
  (set! items (call-with-values (lambda () (apply values items)) list)))
