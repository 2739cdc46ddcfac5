;;; Sets that are made of other sets.

(define (with-chars who operation char-set chars)
  (operation (edges-of who char-set) (chars->edges who chars)))

;; The set of `chars` and the members of `char-set`.
(define (char-set-adjoin char-set . chars)
  (edges->char-set (with-chars 'char-set-adjoin union char-set chars)))

;; Like `char-set-adjoin`, but may change `char-set`.
(define (char-set-adjoin! char-set . chars)
  (update! char-set (with-chars 'char-set-adjoin! union char-set chars)))

;; The set of the members of `char-set` other than `chars`.
(define (char-set-delete char-set . chars)
  (edges->char-set (with-chars 'char-set-delete difference char-set chars)))

;; Like `char-set-delete`, but may change `char-set`.
(define (char-set-delete! char-set . chars)
  (update! char-set (with-chars 'char-set-delete! difference char-set chars)))

;; The set of the characters that are not in `char-set`.
(define (char-set-complement char-set)
  (edges->char-set (difference all-edges (edges-of 'char-set-complement char-set))))

;; Like `char-set-complement`, but may change `char-set`.
(define (char-set-complement! char-set)
  (update! char-set (difference all-edges (edges-of 'char-set-complement! char-set))))

;; The set of the characters that are in any of the sets.
(define (char-set-union . char-sets)
  (edges->char-set (combine 'char-set-union union '#() char-sets)))

;; Like `char-set-union`, but may change `char-set`.
(define (char-set-union! char-set . char-sets)
  (combine! 'char-set-union! union char-set char-sets))

;; The set of the characters that are in all of the sets.
(define (char-set-intersection . char-sets)
  (edges->char-set (combine 'char-set-intersection intersection all-edges char-sets)))

;; Like `char-set-intersection`, but may change `char-set`.
(define (char-set-intersection! char-set . char-sets)
  (combine! 'char-set-intersection! intersection char-set char-sets))

;; The set of the members of `char-set` that are in none of the others.
(define (char-set-difference char-set . char-sets)
  (edges->char-set
   (combine 'char-set-difference difference (edges-of 'char-set-difference char-set) char-sets)))

;; Like `char-set-difference`, but may change `char-set`.
(define (char-set-difference! char-set . char-sets)
  (combine! 'char-set-difference! difference char-set char-sets))

;; The set of the characters that are in an odd number of the sets.
(define (char-set-xor . char-sets)
  (edges->char-set (combine 'char-set-xor exclusive-or '#() char-sets)))

;; Like `char-set-xor`, but may change `char-set`.
(define (char-set-xor! char-set . char-sets)
  (combine! 'char-set-xor! exclusive-or char-set char-sets))

(define (split who char-set others)
  (let ((edges (edges-of who char-set))
        (others (combine who union '#() others)))
    (values (difference edges others) (intersection edges others))))

;; Two sets: the members of `char-set` that are in none of the others, and the rest.
(define (char-set-diff+intersection char-set . char-sets)
  (let-values (((outside inside) (split 'char-set-diff+intersection char-set char-sets)))
    (values (edges->char-set outside) (edges->char-set inside))))

;; Like `char-set-diff+intersection`, but may change `char-set`.
(define (char-set-diff+intersection! char-set . char-sets)
  (let-values (((outside inside) (split 'char-set-diff+intersection! char-set char-sets)))
    (values (update! char-set outside) (edges->char-set inside))))
