;;; Delimited continuations.
;;;
;;; The body of a prompt runs on a stack of its own, and the rest of the computation waits in a
;;; winder.  So `call/cc` there captures no more than the frames inside the prompt, and neither the
;;; time of a capture nor what it keeps alive depends on what is outside.

(define-library (cekko control)
  (export abort-to-prompt call-with-prompt default-prompt-tag make-prompt-tag reset shift)
  (import (scheme base) (cekko internal))
  (begin
    ;; A winder, as `%winder` makes them, with three more slots.  Where a continuation has been
    ;; put on top of another, the seam is a prompt whose handler is `#f`.
    (define (enter-prompt! tag handler outer)
      (let ((winder (vector-append (%winder list list) (vector tag handler outer))))
        (%set-winders! (cons winder (%winders)))
        (%bind-parameter! %outside-prompt (%parameters))))

    (define (prompt? winder) (> (vector-length winder) 4))
    (define (prompt-tag prompt) (vector-ref prompt 4))
    (define (prompt-handler prompt) (vector-ref prompt 5))
    (define (prompt-outer prompt) (vector-ref prompt 6))

    ;; The lowest frame of every prompt's stack.  The rest list keeps it from being inlined.
    (define (delimit . thunk)
      (let* ((result ((car thunk))) (prompt (car (%winders))))
        (%resume (prompt-outer prompt) (if (prompt-handler prompt) (lambda () result) result))))

    ;; Calls `thunk`.  If that aborts to `tag`, calls `handler` in its place, on the continuation up
    ;; to here and the values of the abort.
    (define (call-with-prompt tag thunk handler)
      (unless (procedure? thunk) (%expected 'call-with-prompt "a procedure" thunk))
      (unless (procedure? handler) (%expected 'call-with-prompt "a procedure" handler))
      ((call/cc (lambda (outer)
                  (enter-prompt! tag handler outer)
                  (%call-alone (lambda () (delimit thunk)))))))

    (define (find-prompt tag)
      (let find ((winders (%winders)))
        (cond ((null? winders) (error "abort-to-prompt: no prompt has the tag" tag))
              ((and (prompt? (car winders))
                    (prompt-handler (car winders))
                    (eq? (prompt-tag (car winders)) tag))
               (car winders))
              (else (find (cdr winders))))))

    ;; One step on the way back in: a thunk that sets the handlers and the parameters as they are
    ;; now, but on top of `handlers` in the place of `outside`.
    (define (surroundings outside)
      (let ((bindings (%bindings-inside-prompt (%parameters)))
            (own (let gather ((handlers (%handlers)) (own '()))
                   (cond ((eq? handlers outside) (reverse own))
                         ((null? handlers) '())
                         (else (gather (cdr handlers) (cons (car handlers) own)))))))
        (lambda (handlers)
          (%set-handlers! (append own handlers))
          (unless (null? bindings) (%bind-inside-prompt! bindings)))))

    ;; The step that enters a winder like `winder` again.  It keeps nothing of the extent outside.
    (define (reentry winder)
      (if (prompt? winder)
          (let ((tag (prompt-tag winder))
                (handler (prompt-handler winder))
                (frames (%frames-alone (prompt-outer winder))))
            (lambda (handlers) (enter-prompt! tag handler (%frames-here frames))))
          (let ((before (vector-ref winder 0)) (after (vector-ref winder 1)))
            (lambda (handlers)
              (before)
              (%set-winders! (cons (%winder before after) (%winders)))))))

    (define (handlers-outside prompt)
      (let ((here (%dynamic)))
        (%set-dynamic! (vector-ref prompt 2))
        (let ((handlers (%handlers)))
          (%set-dynamic! here)
          handlers)))

    ;; Leaves for the innermost prompt that has `tag`, and gives its handler the `objects`.
    (define (abort-to-prompt tag . objects)
      (let* ((prompt (find-prompt tag)) (outside (handlers-outside prompt)))
        (call/cc
         (lambda (inner)
           (let leave ((steps (list (surroundings outside))))
             (let ((winder (car (%winders))))
               (%set-dynamic! (vector-ref winder 2))
               (if (eq? winder prompt)
                   (let ((rest (composable steps (%frames-alone inner))))
                     (%resume (prompt-outer prompt)
                              (lambda () (apply (prompt-handler prompt) rest objects))))
                   (let ((steps (cons (surroundings outside) (cons (reentry winder) steps))))
                     ((vector-ref winder 1))
                     (leave steps)))))))))

    (define (composable steps frames)
      (define (continuation . objects)
        (call/cc
         (lambda (outer)
           ;; A call in a prompt's tail position needs no seam, so a loop of them takes no space.
           (unless (%returns-to? outer delimit) (enter-prompt! #f #f outer))
           (let ((handlers (%handlers)))
             (for-each (lambda (step) (step handlers)) steps))
           (%resume (%frames-here frames) (apply values objects)))))
      continuation)

    ;; A new tag for prompts.
    (define (make-prompt-tag . name) (cons 'prompt name))

    (define default-tag (make-prompt-tag 'default))

    ;; The tag of the prompts that `reset` makes.
    (define (default-prompt-tag) default-tag)

    (define (hand-over rest receive) (receive rest))

    ;; A `reset` in the tail position of another adds nothing to it, and so takes no space.
    (define (call-with-reset thunk)
      (call/cc
       (lambda (outer)
         (if (and (%returns-to? outer delimit) (eq? (prompt-handler (car (%winders))) hand-over))
             (thunk)
             (call-with-prompt default-tag thunk hand-over)))))

    (define (call-with-shift receive)
      (abort-to-prompt
       default-tag
       (lambda (rest)
         (call-with-reset
          (lambda ()
            (receive (lambda objects (call-with-reset (lambda () (apply rest objects))))))))))

    ;; Evaluates the body, and marks how far a `shift` inside it reaches.
    (define-syntax reset
      (syntax-rules ()
        ((_ first . rest) (call-with-reset (lambda () first . rest)))))

    ;; Evaluates the body in the place of the innermost `reset`, with `name` bound to a procedure
    ;; that does what was left to do up to there.
    (define-syntax shift
      (syntax-rules ()
        ((_ name first . rest) (call-with-shift (lambda (name) first . rest)))))))
