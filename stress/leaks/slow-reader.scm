;; Two jobs join the queue for each that leaves it.
;; size: 1000
;; expect: leak, held through jobs > front
(define-record-type queue (make-queue front back size) queue?
  (front front set-front!) (back back set-back!) (size size set-size!))

(define jobs (let ((start (list 'start))) (make-queue start start 0)))

(define (enqueue! job)
  (set-cdr! (back jobs) (list job))
  (set-back! jobs (cdr (back jobs)))
  (set-size! jobs (+ (size jobs) 1)))

(define (dequeue!)
  (set-front! jobs (cdr (front jobs)))
  (set-size! jobs (- (size jobs) 1)))

(define (submit! id)
  (enqueue! (make-vector 20 id))) ; made here

(do ((id (read) (- id 1))) ((= id 0))
  (submit! id)
  (submit! id)
  (dequeue!))
