;;; Ephemerons, weak boxes, weak-key tables and guardians let go of what nothing else holds.

(import (scheme base) (srfi 69) (srfi 124) (srfi 132) (cekko gc) (cekko weak) (check))

(define kept (list 'kept))

;; A datum that refers to its key does not keep that key alive.
(define (ephemeron-on key) (make-ephemeron key (vector key)))
(define (parts ephemeron)
  (list (ephemeron-broken? ephemeron) (ephemeron-key ephemeron) (ephemeron-datum ephemeron)))
(define whole (ephemeron-on kept))
(define broken (ephemeron-on (list 'dropped)))
(gc)
(check (parts whole) => '(#f (kept) #((kept))))
(check (parts broken) => '(#t #f #f))
(check (map ephemeron? (list whole kept)) => '(#t #f))
(check-error (ephemeron-key kept) "expected an ephemeron")

;; The datum of a live key keeps the next key alive.
(define link (make-ephemeron kept (list 'middle)))
(define next-link (make-ephemeron (ephemeron-datum link) (list 'end)))
(gc)
(check (ephemeron-datum next-link) => '(end))

;; So it does for any number of ephemerons, whichever is looked at first.
(define (many-on key)
  (do ((i 0 (+ i 1)) (many '() (cons (make-ephemeron key (list i)) many))) ((= i 200) many)))
(define (datum-sum many) (apply + (map (lambda (each) (car (ephemeron-datum each))) many)))
(define crowds
  (let ((key (list 'shared))) (list (many-on key) (make-ephemeron kept key) (many-on key))))
(gc)
(check (map datum-sum (list (car crowds) (list-ref crowds 2))) => '(19900 19900))

(check (let* ((key (list 1)) (ephemeron (ephemeron-on key)))
         (gc)
         (let ((broken? (ephemeron-broken? ephemeron)))
           (reference-barrier key)
           broken?))
       => #f)

;; Weak boxes
(define boxes (map make-weak-box (list kept (list 'dropped) 7 #f)))
(gc)
(check (map weak-box-value boxes) => '((kept) #f 7 #f))
(check (map (lambda (box) (weak-box-value box 'gone)) boxes) => '((kept) gone 7 #f))
(check (map weak-box? (list (car boxes) whole)) => '(#t #f))
(check-error (weak-box-value whole) "weak-box-value: expected a weak box")

;; Weak-key tables, and their copies
(define table (make-weak-key-hash-table))
(define (add! key) (hash-table-set! table key (vector key)))
(define copy
  (let ((dropped (list 'dropped)))
    (add! kept)
    (add! dropped)
    (let ((copy (hash-table-copy table)))
      (reference-barrier dropped)
      copy)))
(gc)
(check (hash-table->alist table) => '(((kept) . #((kept)))))
(check (hash-table-size copy) => 1)
(check (hash-table-exists? table (list 'kept)) => #f)

(define by-contents (make-weak-key-hash-table equal?))
(hash-table-set! by-contents kept 1)
(check (hash-table-ref by-contents (list 'kept)) => 1)
(check-error (make-weak-key-hash-table =) "expected eq?, eqv?, equal? or string=?")

;; All that a guardian has to hand back, as sorted numbers.
(define (taken guardian number)
  (do ((object (guardian) (guardian)) (all '() (cons (number object) all)))
      ((not object) (list-sort < all))))

(define guardian (make-guardian))
(define held (list 0))
(guardian held)
(guardian 5)
(let ((one (list 1)) (two (list 2)))
  (set-cdr! one two)
  (set-cdr! two one)
  (for-each guardian (list one two two)))
(gc)
(check (taken guardian car) => '(1 2 2))
(set! held #f)
(gc)
(check (taken guardian car) => '(0))

;; A weak reference lasts while its object can come back, and not if a representative stands for it.
(define boxes
  (let ((saved (list 1)) (replaced (list 2)))
    (guardian saved)
    (guardian replaced (list 3))
    (list (make-ephemeron saved (list 'datum)) (make-ephemeron replaced #t))))
(gc)
(check (map ephemeron-datum boxes) => '((datum) #f))
(check (taken guardian car) => '(1 3))

;; What only the datum of a live ephemeron holds is alive.
(define holder (make-ephemeron kept (list 4)))
(guardian (ephemeron-datum holder))
(gc)
(check (guardian) => #f)

;; A guardian can be guarded, and one that is dropped keeps nothing.
(let ((inner (make-guardian)))
  (inner (list 5))
  (guardian inner))
(define unguarded (let ((object (list 6))) ((make-guardian) object) (make-weak-box object)))
(gc)
(check (taken (guardian) car) => '(5))
(check (weak-box-value unguarded) => #f)

;; Each object comes back just once, while cycles come and go.
(check (let ((guardian (make-guardian)) (sum 0))
         (define (drain!) (set! sum (apply + sum (taken guardian caar))))
         (do ((n 0 (+ n 1))) ((= n 300))
           (guardian (list (list n) (make-vector 1000)))
           (drain!))
         (gc)
         (drain!)
         sum)
       => 44850)

(check-report)
