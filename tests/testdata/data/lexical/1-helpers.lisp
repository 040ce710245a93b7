(lexical)
(specvars depth)

; The TOTAL here is not the one that FN means.
(de sum-of (items fn)
  (let ((total 0))
    (for x in items do (add total (fn x)))
    total))

(de counter () (let ((n 0)) (lambda () (add n 1))))
(de deeper (fn) (let ((depth (add1 depth))) (fn)))
(de depth-later () (let ((depth 100)) (lambda () depth)))
(de with-width (width fn) (declare (specvars width)) (fn))
(de peek (secret) (list (boundp 'secret) (nlsetq (eval 'secret))))
(defmacro twice (form) (let ((n 2)) `(* ,n ,(mapcar form (lambda (x) (or x n))))))
(defmacro define-adder (name) `(de ,name (a) (lambda (b) (+ a b))))
(define-adder adder)

(de first-big (items)
  (prog (seen)
    (mapc items (lambda (x) (/setq seen x) (when (> x 2) (return x))))))

(de undone ()
  (let ((x 'before))
    (if (failset) x (progn (/setq x 'after) (fail t)))))

(de squares (n) (for x outof (for i to n do (produce (* i i))) collect x))
