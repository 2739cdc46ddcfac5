;;; R6RS's record types, made by procedures.
;;;
;;; They are the same objects as R7RS's.  What only R6RS says of a type is kept in its note.

(define-library (rnrs records procedural)
  (export make-record-constructor-descriptor make-record-type-descriptor record-accessor
          record-constructor record-mutator record-predicate record-type-descriptor?)
  (import (scheme base) (srfi 1) (cekko internal))
  (include "facts.scm")
  (begin
    ;; Whether `object` is a record type.
    (define (record-type-descriptor? object) (and (%type-parts object) #t))

    (define types-by-uid (%make-table eq? #f))

    ;; A record type.  `fields` is a vector of lists `(mutable name)` and `(immutable name)`.  With a
    ;; symbol for `uid`, a second call gives the first one's type.
    (define (make-record-type-descriptor name parent uid sealed? opaque? fields)
      (define (refuse noun object) (%expected 'make-record-type-descriptor noun object))
      (when (and parent (fact 'make-record-type-descriptor parent 'sealed))
        (refuse "a parent that is not sealed" parent))
      (let* ((specs (vector->list fields))
             (names (map (lambda (spec)
                           (if (and (list? spec) (= (length spec) 2)
                                    (memq (car spec) '(mutable immutable)))
                               (cadr spec)
                               (refuse "(mutable name) or (immutable name)" spec)))
                         specs))
             (old (and uid (%table-ref types-by-uid uid #f))))
        (cond ((not old)
               (let ((type (if parent (apply %subtype parent name names)
                               (apply %record-type name names))))
                 (%set-note! type `((uid . ,uid) (sealed . ,(and sealed? #t)) (specs . ,specs)
                                    (opaque . ,(or (and opaque? #t)
                                                   (and parent (fact #f parent 'opaque))))))
                 (when uid (%table-set! types-by-uid uid type))
                 type))
              ((and (eq? parent (parent-of #f old)) (equal? specs (fact #f old 'specs))) old)
              (else (refuse "a uid that no other type has" uid)))))

    (define-record-type <constructor-descriptor> (descriptor type parent protocol) descriptor?
      (type descriptor-type) (parent descriptor-parent) (protocol descriptor-protocol))

    ;; Says how records of `type` are made.  `protocol`, unless it is `#f`, makes the constructor.
    (define (make-record-constructor-descriptor type parent protocol)
      (let ((above (parent-of 'make-record-constructor-descriptor type)))
        (unless (or (not parent) (and (descriptor? parent) (eq? (descriptor-type parent) above)))
          (%expected 'make-record-constructor-descriptor "a descriptor of the parent" parent))
        (descriptor type (or parent (and above (make-record-constructor-descriptor above #f #f)))
                    protocol)))

    ;; The constructor that `how` describes.
    (define (record-constructor how)
      (unless (descriptor? how) (%expected 'record-constructor "a constructor descriptor" how))
      (let ((type (descriptor-type how)))
        ;; The constructor of one level, where `later` holds the fields of the subtypes.
        (let constructor ((how how) (later '()))
          (let* ((parent (descriptor-parent how))
                 (count (length (own-fields #f (descriptor-type how))))
                 (check (lambda (own)
                          (unless (= (length own) count)
                            (%expected (car (%type-parts type)) "a value for each field" own))
                          (if (null? later) own (append own later))))
                 (new (if parent
                          (lambda arguments
                            (lambda own (apply (constructor parent (check own)) arguments)))
                          (lambda own (apply %record type (check own))))))
            (cond ((descriptor-protocol how) => (lambda (protocol) (protocol new)))
                  (parent (lambda all
                            (let-values (((arguments own)
                                          (split-at all (max 0 (- (length all) count)))))
                              (apply (apply new arguments) own))))
                  (else new))))))

    ;; The predicate for records of `type` and its subtypes.
    (define (record-predicate type)
      (parent-of 'record-predicate type)
      (lambda (object) (%record? object type)))

    ;; The procedure that reads the field `k` of `type`, not counting its parents' fields.
    (define (record-accessor type k)
      (let ((index (field-index 'record-accessor type k)) (who (field-name type k)))
        (lambda (record) (%record-ref record type index who))))

    ;; The procedure that assigns that field.
    (define (record-mutator type k)
      (let ((index (field-index 'record-mutator type k)) (who (field-name type k)))
        (unless (mutable? type k) (%expected 'record-mutator "a mutable field" who))
        (lambda (record value) (%record-set! record value type index who))))

    (define (field-name type k)
      (string->symbol (string-append (symbol->string (car (%type-parts type))) "-"
                                     (symbol->string (list-ref (own-fields #f type) k)))))))
