;; The reader catches up whenever the queue is long.
;; size: 1000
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
  (enqueue! (make-vector 20 id)))

(do ((id (read) (- id 1))) ((= id 0))
  (submit! id)
  (submit! id)
  (dequeue!)
  (do () ((< (size jobs) 50)) (dequeue!)))
