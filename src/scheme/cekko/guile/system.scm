;;; Files, the library path and the clock.

;; The folders that were on the library path when this name was first used.
(define %load-path (%library-folders))

;; Puts `folder` first on the library path.
(define (add-to-load-path folder) (%add-library-folder! folder))

;; Loads the first file of that name, with or without `.scm`, on the library path.
(define (load-from-path name)
  (define (names-in folder)
    (map (lambda (ending) (string-append folder (if (string-null? folder) "" "/") name ending))
         '(".scm" "")))
  (load (or (find file-exists? (append-map names-in (%library-folders)))
            (error "load-from-path: no folder of the library path has" name))))

;; The name of the file that is being loaded, or `#f`.
(define (current-filename) (%current-file))

(define (without-last-slashes name) (string-trim-right name #\/))

;; The last part of the file name `name`, without `ending`.
(define (basename name . ending)
  (let ((base (last (string-split (without-last-slashes name) #\/))))
    (if (and (pair? ending) (string-suffix? (car ending) base))
        (string-drop-right base (string-length (car ending)))
        base)))

;; All but the last part of the file name `name`.
(define (dirname name)
  (let ((slash (string-index-right (without-last-slashes name) #\/)))
    (cond (slash (string-take name (max slash 1)))
          ((string-prefix? "/" name) "/")
          (else "."))))

;; A port for the file `name`.  `mode` is "r" or "w", and "b" may follow.
(define (open-file name mode)
  (cond ((assoc mode `(("r" . ,open-input-file) ("rb" . ,open-binary-input-file)
                       ("w" . ,open-output-file) ("wb" . ,open-binary-output-file)))
         => (lambda (entry) ((cdr entry) name)))
        (else (%expected 'open-file "the mode r, rb, w or wb" mode))))

;; The whole seconds since 1970.
(define (current-time) (exact (floor (current-second))))

;; The units of `get-internal-real-time` in a second.
(define internal-time-units-per-second (jiffies-per-second))

;; Waits for so many microseconds.
(define (usleep microseconds) (sleep (/ microseconds 1e6)))
