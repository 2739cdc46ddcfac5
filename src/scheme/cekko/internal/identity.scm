;;; Keys that are compared by `eqv?` in a table that compares by `equal?`, as Guile's tables do both.

(define-record-type <identity> (%make-identity key) %identity? (key %identity-of))

;; An object that is `equal?` to what this gives for `key`, and to nothing else.  It is kept in the
;; key's note, which a saved session has too.
(define (%identity-key key)
  (cond ((not (or (pair? key) (string? key) (vector? key) (bytevector? key))) key)
        ((%identity? (%note key)) (%note key))
        ((%note key) (%expected 'hashq-ref "a key that is no dialect's own collection" key))
        (else (%set-note! key (%make-identity key))
              (%note key))))

(define (%plain-key key)
  (if (%identity? key) (%identity-of key) key))
