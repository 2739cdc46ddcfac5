;;; Delimited continuations.

(use-modules (check))

(check (+ 1 (reset (+ 2 (shift k (k (k 3)))))) => 8)
(check (reset (list 1 (shift k (append (k 2) (k 3))))) => '(1 2 1 3))
(check (reset (begin (shift k (cons 1 (k #f))) (shift k (cons 2 (k #f))) '())) => '(1 2))
(check (call-with-values (lambda () (reset (values 1 2))) list) => '(1 2))
(check-error (abort-to-prompt 'absent) "no prompt has the tag")

(define (captured thunk) (call-with-prompt 'tag thunk (lambda (k) k)))
(define (pause) (abort-to-prompt 'tag))

;; Extents are left and entered again, each time.
(define events '())
(define (note event) (lambda () (set! events (cons event events))))
(define wound (captured (lambda () (dynamic-wind (note 'in) (lambda () (* 2 (pause))) (note 'out)))))
(check (dynamic-wind (note 'a) (lambda () (+ (wound 1) (wound 2))) (note 'z)) => 6)
(check (reverse events) => '(in out a in out in out z))

;; Bindings inside the prompt travel with the continuation, and those outside are the caller's.
(define inner (make-parameter 0))
(define outer (make-parameter 0))
(define bound
  (parameterize ((outer 'old))
    (captured (lambda ()
                (let ((first (parameterize ((inner 'kept)) (pause) (list (inner) (outer)))))
                  (append first (list (inner) (outer))))))))
(check (parameterize ((outer 'new) (inner 'theirs)) (bound #f)) => '(kept new theirs new))
(check (list (inner) (outer)) => '(0 0))

;; So do handlers.
(define handled
  (with-exception-handler
   (lambda (raised) 'old)
   (lambda ()
     (captured (lambda ()
                 (let ((first (with-exception-handler
                               (lambda (raised) (list 'own (raise-continuable raised)))
                               (lambda () (pause) (raise-continuable 1)))))
                   (list first (raise-continuable 2))))))))
(check (with-exception-handler (lambda (raised) 'new) (lambda () (handled #f))) => '((own new) new))
(check (guard (raised (#t raised)) (reset (raise 'through))) => 'through)

;; A capture may cross another prompt, which still works afterwards.
(define crossing
  (captured (lambda () (list (call-with-prompt 'other (lambda () (abort-to-prompt 'other (pause))) (lambda (k n) (- n)))))))
(check (list (crossing 1) (crossing 2)) => '((-1) (-2)))

;; Full continuations go in and out of prompts.
(check (call/cc (lambda (leave) (reset (leave 'left)))) => 'left)
(check (let ((again #f) (turns 0))
         (reset (call/cc (lambda (k) (set! again k))))
         (set! turns (+ turns 1))
         (if (< turns 3) (again #f) turns))
       => 3)

(check-report)
