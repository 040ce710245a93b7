;;; The compiler's inline paths agree with the built-ins, at every edge.
(defmacro is (form expected)
  `(check ',form (nlsetq ,form) ',expected))
(de check (form% result% expected%)
  (cond ((null result%) (print (list form% 'raised (errorn))))
        ((not (equal (car result%) expected%)) (print (list form% 'gave (car result%))))))
(defmacro fails (form message)
  `(check ',form (list (or (nlsetq ,form) (cadr (errorn)))) ,message))

(setq numbers '(0 1 -1 2 7 -7 62 63 64 1073741824 -1073741825 2147483648 3037000500
                4611686018427387903 -4611686018427387904 4611686018427387904 9007199254740993
                0.0 -0.0 0.5 -2.5 9007199254740992.0 1e300 1e-300 nil a (1) "s"))
(setq trouble nil)

;; An outcome is a list of the result, or the name of the error.
(de outcome (fn x y) (or (nlsetq (funcall fn x y)) (car (errorn))))
(de same (a b)
  (cond ((or (atom a) (atom b)) (eq a b))
        ((not (floatp (car a))) (and (not (floatp (car b))) (equal a b)))
        ((zerop (car a)) (equal (mkstring a) (mkstring b)))
        (t (and (floatp (car b)) (equal a b)))))

;; Each form is compiled, as it is part of a loop. Its twin calls the built-ins themselves, by APPLY.
(de slowly (form)
  (if (or (atom form) (eq (car form) 'quote)) form `(apply (car '(,(car form))) (list ,@(mapcar (cdr form) 'slowly)))))
(de compare (form)
  (let ((inline (gensym)) (twin (car form)))
    (putd inline `(lambda (x y) (for once in '(1) thereis (return ,form))))
    (unless (equal (cdr form) '(x y)) (putd (setq twin (gensym)) `(lambda (x y) ,(slowly form))))
    (for y in (if (memb 'y (flatten form)) numbers '(0)) do
      (for x in numbers unless (same (outcome inline x y) (outcome twin x y)) do (push trouble (list form x y))))))
(de flatten (form) (if (atom form) (list form) (mapconc form 'flatten)))

(for op in '(+ - * / remainder iplus idifference itimes iquotient iremainder imod fplus fquotient
             < > <= >= = ilessp ieqp flessp eqp equal logand logor logxor rsh lrsh max min)
     do (compare (list op 'x 'y)))
(for op in '(add1 sub1 minus iminus abs sqrt float zerop minusp oddp evenp atom litatom numberp
             fixp smallp listp nlistp car cadr)
     do (compare (list op 'x)))
(for form in '((+ x 1) (- x 1) (- 1 x) (* x 3) (* -1 x) (* x 0) (* x 2.0) (/ x 2) (/ x 0) (imod x 8)
               (remainder x 8) (remainder x 7) (lsh x 1) (lsh x 62) (< x 0.5) (= x 9007199254740993)
               (+ (* x y) (* x 0.5)) (< (* x y) (+ x y)) (/ (- x y) (+ x y)) (equal x 'a) (add1 (* x y)))
     do (compare form))
(is trouble nil)

(setq from-one (array 3 nil 'e) from-zero (make-array 3 ':initial-element 'z))
(de probe (a) (for i in '(-1 0 1 3 4 1.5 nil) collect (car (nlsetq (seta a i (elt a i))))))
(is (probe from-one) (nil nil e e nil e nil))
(is (probe from-zero) (nil z z nil nil z nil))
(is (probe '(1 2 3)) (nil nil nil nil nil nil nil))

(print 'done)
