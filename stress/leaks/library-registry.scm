;; A library notes every session in a list of its own, which it does not export.
;; size: 1000
;; expect: leak, held through registry in (sessions)
(define-library (sessions)
  (export open-session close-session)
  (import (scheme base) (srfi 1))
  (begin
    (define-record-type session (make-session user open?) session?
      (user user) (open? open? set-open!))
    (define registry '())
    (define (open-session user)
      (let ((new (make-session user #t))) ; made here
        (set! registry (cons new registry))
        new))
    (define (close-session old)
      (set-open! old #f))))

(import (scheme base) (scheme read) (sessions))

(do ((user (read) (- user 1))) ((= user 0))
  (close-session (open-session user)))
