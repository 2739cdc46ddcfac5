;;; A loop that makes one value and drops the last. Reads the maker's name, the value's size in
;;; elements, and the number of turns. An element is a pair, a slot, or eight characters or bytes.

(import (scheme base) (scheme read) (scheme write))

(define maker (read))
(define size (read))
(define turns (read))

(define (numbers count)
  (do ((i count (- i 1)) (list '() (cons i list))) ((= i 0) list)))

(define (with source make) (lambda () (make source)))

(define make
  (case maker
    ((make-list) (lambda () (make-list size 0)))
    ((append) (with (numbers size) (lambda (list) (append list '(0)))))
    ((reverse) (with (numbers size) reverse))
    ((map) (with (numbers size) (lambda (list) (map - list))))
    ((vector->list) (with (make-vector size 0) vector->list))
    ((make-vector) (lambda () (make-vector size 0)))
    ((vector-copy) (with (make-vector size 0) vector-copy))
    ((list->vector) (with (numbers size) list->vector))
    ((make-string) (lambda () (make-string (* 8 size) #\a)))
    ((string-append) (with (make-string (* 4 size) #\a) (lambda (half) (string-append half half))))
    ((make-bytevector) (lambda () (make-bytevector (* 8 size) 1)))
    ((big-number) (with (expt 2 (* 64 size)) (lambda (number) (+ number 1))))
    ((string-port)
     (with (make-string (* 8 size) #\a)
           (lambda (text)
             (let ((port (open-output-string)))
               (write-string text port)
               (get-output-string port)))))
    (else (error "unknown maker" maker))))

(define last #f)
(do ((turn 0 (+ turn 1))) ((= turn turns))
  (set! last (make)))
(display (if last "done" "no turn"))
