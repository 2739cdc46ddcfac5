;;; Opening a saved session.  src/session has the rest.

;; Each half gives a procedure that evaluates the built-in definitions which it has loaded.
(define (%open-session port)
  ((%prepare-session port))
  ((%restore-session port)))

;; What stands for an object that could not be saved.
(define-record-type <unsaved>
  (%unsaved what)
  %unsaved?
  (what %unsaved-what))

;; A true value that is saved as #f.  It marks what holds only in this process, such as a hash.
(define %this-process (list 'this-process))
