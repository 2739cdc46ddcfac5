;;; Moving between dynamic extents.

;; A winder also keeps the dynamic environment outside it, in which its thunks must run, and its
;; depth, by which two lists of winders find their common tail.
(define (%winder before after)
  (vector before after (%dynamic) (+ 1 (%wind-depth (%winders)))))

(define (%wind-depth winders)
  (if (null? winders) 0 (vector-ref (car winders) 3)))

(define (%run-winder winder which)
  (%set-dynamic! (vector-ref winder 2))
  ((vector-ref winder which)))

;; Leaves and enters extents, running their thunks, until the winders are `there`.
(define (%rewind! there)
  (let ((here (%winders)))
    (cond ((eq? here there))
          ((>= (%wind-depth here) (%wind-depth there))
           (%run-winder (car here) 1)
           (%rewind! there))
          (else
           (%rewind! (cdr there))
           (%run-winder (car there) 0)
           (%set-winders! there)))))

;; The machine calls this for a continuation whose winders are not the current ones.
(define (%rewind-and-resume continuation values)
  (%rewind! (%winders continuation))
  (%resume continuation values))

(define (%parameter-binding parameter value)
  (let ((converter (%parameter-converter parameter)))
    (cond ((eq? converter #t) (cons parameter value))
          (converter (cons parameter (converter value)))
          (else (%expected 'parameterize "a parameter" parameter)))))

(define (%parameterize bindings thunk)
  (let ((%outer-parameters (%parameters)))
    (do ((bindings bindings (cdr bindings)))
        ((null? bindings))
      (%bind-parameter! (caar bindings) (cdar bindings)))
    (let* ((bound (%parameters)) (result (thunk)))
      (if (eq? bound (%parameters))
          (%set-parameters! %outer-parameters)
          (%move-parameters! %outer-parameters))
      result)))

;; A prompt binds this to the list of the bindings outside it.
(define %outside-prompt (%make-parameter '() #f))

;; Those of `bindings` that were made inside their innermost prompt.
(define (%bindings-inside-prompt bindings)
  (let* ((mark (assq %outside-prompt bindings)) (outside (if mark (cdr mark) '())))
    (let keep ((bindings bindings) (kept '()))
      (cond ((null? bindings) kept)
            ((or (eq? (car bindings) mark) (memq (car bindings) outside)) (keep (cdr bindings) kept))
            (else (keep (cdr bindings) (cons (car bindings) kept)))))))

(define (%bind-inside-prompt! inside)
  (let ((outside (%outside-prompt)))
    (%set-parameters! outside)
    (%bind-parameter! %outside-prompt outside)
    (for-each (lambda (binding) (%bind-parameter! (car binding) (cdr binding))) inside)))

;; Goes back to `bindings`, which may have been made under another prompt than the current one.
(define (%move-parameters! bindings)
  (if (eq? (assq %outside-prompt bindings) (assq %outside-prompt (%parameters)))
      (%set-parameters! bindings)
      (%bind-inside-prompt! (%bindings-inside-prompt bindings))))

;; Runs `body`. If it raises, calls `handle` on the object, in the place of this call.
(define (%catch body handle)
  ((call/cc
    (lambda (leave)
      (with-exception-handler
       (lambda (object) (leave (lambda () (handle object))))
       (lambda () (let ((result (body))) (lambda () result))))))))

;; As `%catch`, but `handle` also gets a thunk that goes back to where the object was raised and
;; raises it again from there.
(define (%guard body handle)
  ((call/cc
    (lambda (leave)
      (with-exception-handler
       (lambda (object)
         (call/cc
          (lambda (go-back) (leave (lambda () (handle object go-back)))))
         (raise-continuable object))
       (lambda () (let ((result (body))) (lambda () result))))))))
