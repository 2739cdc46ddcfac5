;;; R6RS's questions about records and their types.

(define-library (rnrs records inspection)
  (export record-field-mutable? record-rtd record-type-field-names record-type-generative?
          record-type-name record-type-opaque? record-type-parent record-type-sealed? record-type-uid
          record?)
  (import (scheme base) (cekko internal))
  (include "facts.scm")
  (begin
    ;; Whether `object` is a record whose type is not opaque.
    (define (record? object)
      (let ((type (%type-of object)))
        (and type (not (record-type-opaque? type)))))

    ;; The type of `record`.
    (define (record-rtd record)
      (if (record? record)
          (%type-of record)
          (%expected 'record-rtd "a record that is not opaque" record)))

    ;; The name of `type`.
    (define (record-type-name type) (car (parts 'record-type-name type)))

    ;; The type that `type` extends, or `#f`.
    (define (record-type-parent type) (parent-of 'record-type-parent type))

    ;; The symbol that `type` is known by, or `#f`.
    (define (record-type-uid type) (fact 'record-type-uid type 'uid))

    ;; Whether `type` has no uid.
    (define (record-type-generative? type) (not (record-type-uid type)))

    ;; Whether `type` cannot be extended.
    (define (record-type-sealed? type) (fact 'record-type-sealed? type 'sealed))

    ;; Whether records of `type` hide that they are records.
    (define (record-type-opaque? type) (fact 'record-type-opaque? type 'opaque))

    ;; A vector of the names of the fields that `type` adds to its parent's.
    (define (record-type-field-names type) (list->vector (own-fields 'record-type-field-names type)))

    ;; Whether the field `k` of `type` can be assigned.
    (define (record-field-mutable? type k)
      (field-index 'record-field-mutable? type k)
      (mutable? type k))))
