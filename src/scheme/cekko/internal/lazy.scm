;;; The thunks of lazy evaluation.
;;; src/expand/extensions/call_by_need.rs says where they are made and needed.

;; A thunk has code until it has a value.
(define-record-type <%thunk>
  (%make-thunk %code %value)
  %thunk?
  (%code %thunk-code %set-thunk-code!)
  (%value %thunk-value %set-thunk-value!))

(define (%thunk code) (%make-thunk code #f))

;; The value that `object` stands for.
(define (%need object)
  (cond ((not (%thunk? object)) object)
        ((%thunk-code object) (%evaluate-thunk object))
        (else (%thunk-value object))))

;; If a continuation makes the code return again, the new value replaces the old, as it would for
;; an argument that is evaluated at once.
(define (%evaluate-thunk thunk)
  (let ((value ((%thunk-code thunk))))
    (%set-thunk-value! thunk value)
    (%set-thunk-code! thunk #f)
    value))

(define (%need-all objects) (map %need objects))

;; The value that `object` stands for if that is known, or else the thunk.
(define (%peek object)
  (if (and (%thunk? object) (not (%thunk-code object)))
      (%thunk-value object)
      object))
