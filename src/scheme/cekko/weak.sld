;;; References that do not keep an object alive.

(define-library (cekko weak)
  (export make-guardian make-weak-box make-weak-key-hash-table weak-box-value weak-box?)
  (import (scheme base) (scheme case-lambda) (srfi 124) (cekko internal))
  (begin
    ;; A procedure `g` that tells of objects which the program has dropped.  `(g object)` registers
    ;; one.  Once a collection has found it unreachable, `(g)` returns it, and until then `#f`.
    ;; After `(g object representative)` it returns that instead, and lets the object die.
    (define (make-guardian)
      (let ((entries (%make-guardian)))
        (define guardian
          (case-lambda
            (() (%guardian-take! entries))
            ((object) (%guard! entries object object))
            ((object representative) (%guard! entries object representative))))
        guardian))

    ;; `weak-box?` tells whether an object is a weak box.
    (define-record-type <weak-box>
      (weak-box %ephemeron)
      weak-box?
      (%ephemeron weak-box-ephemeron))

    ;; A box that holds `object` for as long as something else keeps it alive.
    (define (make-weak-box object)
      (weak-box (make-ephemeron object #f)))

    ;; The object in `box`.  Once that has been collected, `default` or else `#f`.
    (define weak-box-value
      (case-lambda
        ((box) (weak-box-value box #f))
        ((box default)
         (unless (weak-box? box)
           (%expected 'weak-box-value "a weak box" box))
         ;; The key is read first: a collection between the two steps cannot then
         ;; make a live box look like one that holds #f.
         (let ((ephemeron (weak-box-ephemeron box)))
           (or (ephemeron-key ephemeron)
               (and (ephemeron-broken? ephemeron) default))))))

    ;; A hash table whose entries last only while something else keeps their keys
    ;; alive.  `equivalence` is `eqv?`, or else `eq?`, `equal?` or `string=?`.
    (define make-weak-key-hash-table
      (case-lambda
        (() (%make-table eqv? #t))
        ((equivalence)
         (or (%make-table equivalence #t)
             (%expected 'make-weak-key-hash-table
                        "eq?, eqv?, equal? or string=?"
                        equivalence)))))))
