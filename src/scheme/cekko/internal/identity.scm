;;; Keys that are compared by `eqv?` in a table that compares by `equal?`, as Guile's tables do both.

(define-record-type <identity> (%make-identity key) %identity? (key %identity-of))

(define %identities (%make-table eq? #t))

;; An object that is `equal?` to what this gives for `key`, and to nothing else.
(define (%identity-key key)
  (cond ((not (or (pair? key) (string? key) (vector? key) (bytevector? key))) key)
        ((%table-ref %identities key #f))
        (else (%table-set! %identities key (%make-identity key))
              (%identity-key key))))

(define (%plain-key key)
  (if (%identity? key) (%identity-of key) key))
