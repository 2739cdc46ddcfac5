;; A string that is copied longer and longer, so that no block fits the next one, and then dropped.
;; size: 3000
(import (scheme base) (scheme read))
(define n (read))
(define text "")
(do ((i 0 (+ i 1))) ((= i n))
  (set! text (if (= 0 (modulo i 5)) "" (string-append text (make-string 400000 #\a)))))
