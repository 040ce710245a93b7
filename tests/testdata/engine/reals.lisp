;;; Arithmetic that has seen only floats is compiled for them, and still takes any other value.
;;; In the mode eager-loops each of these is compiled after its first few turns.

(datatype point (x y))
(setq usual '(1.5 2.25 -3.0 0.5 8.0))
(setq unusual '(0.0 -0.0 3 0 9007199254740993 4611686018427387904 1e300 1e-300 1e30 1e-30 nil "s" 4.0))
(setq gain 2.0)

(de outcome (fn x) (or (nlsetq (funcall fn x)) (cadr (errorn))))

(defmacro try (form)
  `(progn (de tried (x) ,form)
          (de run () (cdddr (cddr (for x in (append usual unusual) collect (outcome 'tried x)))))
          (print (run))))

;; A name that is defined again is called through its symbol, so each form has names of its own.
(defmacro each (&rest forms)
  (cons 'progn (for form in forms
                 collect (subpair '(tried run) (list (gensym) (gensym)) (macroexpand-1 (list 'try form))))))

(each (+ (* x x) (* 2 x) 1)
      (/ gain x)
      (list (- x) (minus x) (abs x) (sqrt x))
      (list (< x 1) (>= (* x 2.0) x) (= x 9007199254740992.0) (flessp x 2))
      (let ((p (create point x _ x y _ 0.25)) (a (array 2 nil x)) (i 1))
        (add (fetch y of p) (* (fetch x of p) (elt a (add1 i)) (car (list x))))
        (fetch y of p))
      (let ((k 3)) (fplus (/ k 8.0) (float k) x)))

;; A sum starts as an integer, and a loop carries its floats from turn to turn.
(de series (n x)
  (let ((term x) (best 0))
    (list (for i from 1 to n sum (progn (when (> term best) (setq best term))
                                        (setq term (if (oddp i) (* term x) (- term 0.125)))))
          best)))
(print (list (series 20 0.75) (series 20 1) (series 12 1e7) (series 0 0.5)))

;; A handler sees the expression's variables, and its change is seen by the rest of it.
(de mended (items)
  (let ((weight 1.0))
    (for item in items collect (+ (* item 2.0) weight))))
(seterrorfn 'not-number '(lambda (culprit) (setq weight (+ weight 100.0)) 0.5))
(print (mended '(1.0 2.0 3.0 4.0 5.0 bad 6.0)))
(seterrorfn 'not-number nil)

;; Once most of its values are integers, it is compiled again for those.
(de doubled (x) (+ x x))
(print (for i from 1 to 400 sum (doubled (if (< i 6) 0.5 i))))

(de reciprocals (items)
  (for item in items sum (+ 1.0 (/ 1.0 item))))
(reciprocals '(1.0 2.0 4.0 8.0 16.0 0.0))
