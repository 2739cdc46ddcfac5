;;; R6RS's enumerations: sets of symbols out of an ordered universe.

(define-library (rnrs enums)
  (export define-enumeration enum-set->list enum-set-complement enum-set-constructor
          enum-set-difference
          enum-set-indexer enum-set-intersection enum-set-member? enum-set-projection enum-set-subset?
          enum-set-union enum-set-universe enum-set=? make-enumeration)
  (import (scheme base) (srfi 1) (cekko syntax) (cekko internal))
  (begin
    (define-record-type <enum-set>
      (enum-set universe members) enum-set? (universe universe) (members members))

    (define (those set wanted?) (enum-set (universe set) (filter wanted? (universe set))))

    ;; The set of all of a new universe.
    (define (make-enumeration symbols)
      (let ((all (delete-duplicates symbols))) (enum-set all all)))

    ;; The set of all of the universe of `set`.
    (define (enum-set-universe set) (those set symbol?))

    ;; The procedure that gives a symbol's position in the universe of `set`, or `#f`.
    (define (enum-set-indexer set)
      (lambda (symbol) (list-index (lambda (other) (eq? other symbol)) (universe set))))

    ;; The procedure that makes a set, in the universe of `set`, of a list of symbols.
    (define (enum-set-constructor set)
      (lambda (symbols)
        (unless (lset<= eq? symbols (universe set))
          (%expected 'enum-set-constructor "symbols of the universe" symbols))
        (those set (lambda (symbol) (memq symbol symbols)))))

    ;; The symbols of `set`, in order.
    (define (enum-set->list set) (list-copy (members set)))

    ;; Whether `set` has `symbol`.
    (define (enum-set-member? symbol set) (and (memq symbol (members set)) #t))

    ;; Whether `b` has all of `a`, and its universe all of that one's.
    (define (enum-set-subset? a b)
      (and (lset<= eq? (universe a) (universe b)) (lset<= eq? (members a) (members b))))

    ;; Whether each set is a subset of the other.
    (define (enum-set=? a b) (and (enum-set-subset? a b) (enum-set-subset? b a)))

    ;; The symbols that either set has.
    (define (enum-set-union a b)
      (those a (lambda (symbol) (or (enum-set-member? symbol a) (enum-set-member? symbol b)))))

    ;; The symbols that both sets have.
    (define (enum-set-intersection a b)
      (those a (lambda (symbol) (and (enum-set-member? symbol a) (enum-set-member? symbol b)))))

    ;; The symbols of `a` that `b` lacks.
    (define (enum-set-difference a b) (enum-set-intersection a (enum-set-complement b)))

    ;; The symbols of the universe that `set` lacks.
    (define (enum-set-complement set)
      (those set (lambda (symbol) (not (enum-set-member? symbol set)))))

    ;; The symbols of `a`, as far as the universe of `b` has them, as a set in that.
    (define (enum-set-projection a b) (those b (lambda (symbol) (enum-set-member? symbol a))))

    ;; Defines the macros `(name symbol)`, which checks a symbol, and `(constructor symbol ...)`.
    (define-syntax define-enumeration
      (syntax-rules ()
        ((_ name (symbol ...) constructor)
         (begin
           (define make (enum-set-constructor (make-enumeration '(symbol ...))))
           (define-syntax name (lambda (form) (checked-symbol form '(symbol ...))))
           (define-syntax constructor
             (syntax-rules ()
               ((_ chosen (... ...)) (make (list (name chosen) (... ...))))))))))

    (define (checked-symbol form symbols)
      (syntax-case form ()
        ((_ symbol) (memq (syntax->datum #'symbol) symbols) #''symbol)
        (_ (syntax-violation #f "expected a symbol of the enumeration" form))))))
