;;; R6RS's characters and strings.

(define-library (rnrs unicode)
  (export char-alphabetic? char-ci<=? char-ci<? char-ci=? char-ci>=? char-ci>? char-downcase
          char-foldcase char-general-category char-lower-case? char-numeric? char-title-case?
          char-titlecase char-upcase char-upper-case? char-whitespace? string-ci<=? string-ci<?
          string-ci=? string-ci>=? string-ci>? string-downcase string-foldcase string-normalize-nfc
          string-normalize-nfd string-normalize-nfkc string-normalize-nfkd string-titlecase
          string-upcase)
  (import (scheme base) (scheme char) (cekko internal))
  (include "titlecase.scm")
  (begin
    ;; The symbol, such as `Lu`, of the Unicode category of `char`.
    (define (char-general-category char)
      (vector-ref '#(Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Zl Zp Cc Cf
                        Cs Co Cn)
                  (%general-category char)))

    ;; Whether `char` is a digraph in title case.
    (define (char-title-case? char) (eq? (char-general-category char) 'Lt))

    ;; `string` with the first letter of each word in title case, and the rest in lower case.
    (define (string-titlecase string)
      (let ((in-word? #f))
        (string-map (lambda (char)
                      (let ((new (if in-word? (char-downcase char) (char-titlecase char))))
                        (set! in-word? (or (char-alphabetic? char)
                                           (and in-word?
                                                (or (char-numeric? char)
                                                    (memv char '(#\' #\: #\x2019))))))
                        new))
                    string)))

    ;; `string` in Unicode's normal form C.
    (define (string-normalize-nfc string) (%normalize string #t #f))

    ;; `string` in Unicode's normal form D.
    (define (string-normalize-nfd string) (%normalize string #f #f))

    ;; `string` in Unicode's normal form KC.
    (define (string-normalize-nfkc string) (%normalize string #t #t))

    ;; `string` in Unicode's normal form KD.
    (define (string-normalize-nfkd string) (%normalize string #f #t))))
