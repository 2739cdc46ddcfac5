(define prices '((apple . 3) (pear . 4)))

(define (price item)
  (cdr (assq item prices)))

(define (cost order)
  (let ((item (car order))
        (count (cadr order)))
    (* count (price item))))

(define (total orders)
  (if (null? orders)
      0
      (+ (cost (car orders)) (total (cdr orders)))))
