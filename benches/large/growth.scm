;; A gigabyte of pairs that only grows, and is then walked.
;; answer: 32000004000000
(import (scheme base) (scheme write))

(define (rows count)
  (do ((n 0 (+ n 1))
       (rows '() (cons (list n (+ n 1) (+ n 2)) rows)))
      ((= n count) rows)))

(do ((rest (rows 8000000) (cdr rest))
     (total 0 (+ total (cadr (car rest)))))
    ((null? rest) (display total)))
