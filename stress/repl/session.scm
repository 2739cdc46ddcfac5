;;; One round of a long sitting at the REPL: twenty forms of redefinitions, fresh names and errors.
;;; The runner types it again and again, with the round's number in place of ROUND.
;; mode: repl
;; size: 5000

(define (area side) (* side side ROUND))
(define (total sides) (apply + (map area sides)))
(total '(1 2 3))

(define-syntax twice (syntax-rules () ((_ form) (let ((once-ROUND form)) (list once-ROUND form)))))
(twice 'symbol-ROUND)

(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define origin (make-point ROUND (make-vector 100 "text ROUND")))
(point-x origin)

(define-library (scratch)
  (export latest)
  (import (scheme base))
  (begin (define (latest) '(version ROUND))))
(import (scratch))
(latest)

(define temporary-ROUND (circular-list 1 2 3))
,forget temporary-ROUND
(define (later) (never-defined-ROUND))
(define escape (call/cc (lambda (k) k)))

(later) ; fails
misspelled-ROUND ; fails
(error "round" ROUND origin) ; fails
(let ((malformed-ROUND)) 0) ; fails
(parameterize ((current-output-port (open-output-string))) (total '(a))) ; fails
