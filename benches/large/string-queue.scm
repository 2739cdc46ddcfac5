;; A queue of two million strings: each new one takes the place of the oldest.
;; answer: 84000000
(import (scheme base) (scheme write))

(define count 2000000)
(define lines (make-vector count ""))

(do ((turn 0 (+ turn 1)))
    ((= turn (* 3 count)))
  (vector-set! lines (modulo turn count)
               (string-append "a line of the log, with the number " (number->string turn))))

(display (do ((index 0 (+ index 1))
              (total 0 (+ total (string-length (vector-ref lines index)))))
             ((= index count) total)))
