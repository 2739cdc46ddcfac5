;;; Inversion lists.  The edges of a set are a vector of the code points at which a
;;; run of members starts and after which it ends, in turn.  They strictly increase,
;;; so equal sets have equal edges.  Such a vector is never changed.

;; Every Unicode scalar value: the surrogates are no characters.
(define all-edges '#(0 #xD800 #xE000 #x110000))

;; How many of `edges` are at or below `code`.  That is odd for a member.
(define (edges-up-to edges code)
  (let search ((low 0) (high (vector-length edges)))
    (if (= low high)
        low
        (let ((middle (quotient (+ low high) 2)))
          (if (<= (vector-ref edges middle) code)
              (search (+ middle 1) high)
              (search low middle))))))

;; The least member that is at least `code`, or `#f`.
(define (member-from edges code)
  (let ((passed (edges-up-to edges code)))
    (cond ((odd? passed) code)
          ((< passed (vector-length edges)) (vector-ref edges passed))
          (else #f))))

;; The edges of the code points of which `(keep? in-a? in-b?)` holds.
(define (merge-edges keep? a b)
  (define (edge edges index)
    (if (< index (vector-length edges)) (vector-ref edges index) #x110001))
  (let loop ((i 0) (j 0) (inside? #f) (merged '()))
    (let ((code (min (edge a i) (edge b j))))
      (if (= code #x110001)
          (list->vector (reverse merged))
          (let* ((i (if (= (edge a i) code) (+ i 1) i))
                 (j (if (= (edge b j) code) (+ j 1) j))
                 (kept? (keep? (odd? i) (odd? j))))
            (loop i j kept? (if (eq? kept? inside?) merged (cons code merged))))))))

(define (union a b) (merge-edges (lambda (a? b?) (or a? b?)) a b))
(define (intersection a b) (merge-edges (lambda (a? b?) (and a? b?)) a b))
(define (difference a b) (merge-edges (lambda (a? b?) (and a? (not b?))) a b))
(define (exclusive-or a b) (merge-edges (lambda (a? b?) (not (eq? a? b?))) a b))

;; Adds `code` to a reversed list of edges that has no greater member.
(define (add-highest code reversed)
  (if (and (pair? reversed) (<= code (car reversed)))
      (cons (+ code 1) (cdr reversed))
      (cons (+ code 1) (cons code reversed))))

(define (chars->edges who chars)
  (%length who chars)
  (let ((codes (map (lambda (char) (char->integer (check-char who char))) chars)))
    (list->vector (reverse (fold add-highest '() (list-sort < codes))))))

;; Folds `kons` over the members, as characters, in increasing order.
(define (fold-members kons knil edges)
  (do ((run 0 (+ run 2))
       (state knil (do ((code (vector-ref edges run) (+ code 1))
                        (state state (kons (integer->char code) state)))
                       ((= code (vector-ref edges (+ run 1))) state))))
      ((= run (vector-length edges)) state)))

(define (filter-edges keep? edges)
  (define (add char reversed)
    (if (keep? char) (add-highest (char->integer char) reversed) reversed))
  (list->vector (reverse (fold-members add '() edges))))
