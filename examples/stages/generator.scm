;; Walks a tree one leaf at a time, by jumping out of the walk and back in.

(define return #f)
(define resume #f)

(define (walk tree)
  (if (pair? tree)
      (begin (walk (car tree))
             (walk (cdr tree)))
      (call/cc (lambda (k)
                 (set! resume k)
                 (return tree)))))

(define (next-leaf)
  (call/cc (lambda (k)
             (set! return k)
             (resume #f))))

(set! resume (lambda (ignored)
               (walk (cons (cons 1 2) 3))
               (return '())))

(next-leaf)
(cons (next-leaf) (cons (next-leaf) (next-leaf)))
