;;; Shared with SRFI 13.

;; The form of `char` that starts a word. It is upper case, but for four Latin digraphs and Georgian.
(define (char-titlecase char)
  (let ((code (char->integer char)))
    (cond ((<= #x1C4 code #x1CC) (integer->char (+ #x1C5 (* 3 (quotient (- code #x1C4) 3)))))
          ((<= #x1F1 code #x1F3) #\x1F2)
          ((<= #x10D0 code #x10FF) char)
          (else (char-upcase char)))))
