;;; Tables whose equivalence or hash is a Scheme procedure, which a builtin cannot
;;; call.  A native table maps each hash to a bucket: a list of the entries that
;;; have it.  No bucket is empty.

(define-record-type <hash-table>
  (custom-table %same? hash bounded? buckets size hashed-here?)
  custom-table?
  (size custom-size set-custom-size!)
  (%same? custom-equivalence)
  (hash custom-hash)
  (bounded? custom-bounded?)
  (buckets stored-buckets set-stored-buckets!)
  (hashed-here? hashed-here? set-hashed-here!))

;; The SRFI's hash procedures take a bound, and those of later SRFIs do not.
(define (make-custom-table same? hash)
  (custom-table same? hash (%accepts? hash 2) (%make-table eqv? #f) 0 %this-process))

(define (checked who table)
  (if (custom-table? table) table (%expected who "a hash table" table)))

(define (hash-code table key)
  (if (custom-bounded? table)
      ((custom-hash table) key 2147483647)
      ((custom-hash table) key)))

;; A table from a saved session is hashed again at its first use, since a hash may be an address.
(define (custom-buckets table)
  (unless (hashed-here? table)
    (let ((buckets (%make-table eqv? #f)))
      (native-fold (stored-buckets table)
                   (lambda (old-code entries state)
                     (for-each (lambda (entry)
                                 (let ((code (hash-code table (car entry))))
                                   (%table-set! buckets code
                                                (cons entry (%table-ref buckets code '())))))
                               entries))
                   #f)
      (set-stored-buckets! table buckets)
      (set-hashed-here! table %this-process)))
  (stored-buckets table))

(define (bucket table code)
  (%table-ref (custom-buckets table) code '()))

(define (find-entry table code key)
  (let ((same? (custom-equivalence table)))
    (let loop ((entries (bucket table code)))
      (cond ((null? entries) #f)
            ((same? key (caar entries)) (car entries))
            (else (loop (cdr entries)))))))

(define (custom-ref table key default)
  (let ((entry (find-entry table (hash-code table key) key)))
    (if entry (cdr entry) default)))

(define (custom-set! table key value)
  (let* ((code (hash-code table key))
         (entry (find-entry table code key)))
    (cond (entry (set-cdr! entry value))
          (else
           (%table-set! (custom-buckets table) code (cons (cons key value) (bucket table code)))
           (set-custom-size! table (+ (custom-size table) 1))))))

(define (custom-delete! table key)
  (let* ((code (hash-code table key))
         (entry (find-entry table code key)))
    (let loop ((entries (if entry (bucket table code) '())) (others '()))
      (cond ((null? entries) (if #f #f))
            ((eq? (car entries) entry)
             (let ((left (append others (cdr entries))))
               (if (null? left)
                   (%table-delete! (custom-buckets table) code)
                   (%table-set! (custom-buckets table) code left))
               (set-custom-size! table (- (custom-size table) 1))))
            (else (loop (cdr entries) (cons (car entries) others)))))))

(define (custom-fold table kons knil)
  (native-fold (custom-buckets table)
               (lambda (code entries state)
                 (do ((entries entries (cdr entries))
                      (state state (kons (caar entries) (cdar entries) state)))
                     ((null? entries) state)))
               knil))
