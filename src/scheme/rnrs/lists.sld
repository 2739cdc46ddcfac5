;;; R6RS's lists.

(define-library (rnrs lists)
  (export assoc assp assq assv cons* (rename any exists) filter find fold-left fold-right
          (rename every for-all) member memp memq memv partition (rename remove-equal remove)
          (rename remove remp) remq remv)
  (import (scheme base) (srfi 1) (cekko compat))
  (begin
    ;; The first entry of `alist` whose key satisfies `wanted?`, or `#f`.
    (define (assp wanted? alist) (find (lambda (entry) (wanted? (car entry))) alist))

    ;; Another name for `find-tail`.
    (define memp find-tail)

    ;; `items` without those that are `equal?` to `object`.
    (define (remove-equal object items) (delete object items))

    ;; `items` without those that are `eq?` to `object`.
    (define (remq object items) (delete object items eq?))

    ;; `items` without those that are `eqv?` to `object`.
    (define (remv object items) (delete object items eqv?))))
