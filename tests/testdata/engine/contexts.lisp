;;; LISPP's contexts, and the live pointers of CONTROLNTH.
(defmacro is (form expected)
  `(check ',form (nlsetq ,form) ',expected))
(de check (form% result% expected%)
  (cond ((null result%) (print (list form% 'raised (errorn))))
        ((not (equal (car result%) expected%)) (print (list form% 'gave (car result%))))))
(defmacro fails (form message)
  `(check ',form (list (or (nlsetq ,form) (cadr (errorn)))) ,message))

(setq g 1 shared (list 'cell))
(putprop 'thing 'colour 'red)
(de version () 'old)
(de state () (list g (getprop 'thing 'colour) (version)))
(setq root (context) c (newcontext root))
(incontext c (setq g 2) (putprop 'thing 'colour 'blue) (de version () 'new) (rplaca shared 'changed))
(is (list (state) (incontext c (state)) shared) ((1 red old) (2 blue new) (changed)))
(setq g 3)
(setq d (newcontext c))
(incontext c (setq g 4))
(is (for cxt in (list root c d root) collect (incontext cxt (state))) ((3 red old) (4 blue new) (2 blue new) (3 red old)))
(is (list (eq (context) root) (incontext d (eq (context) root))) (t nil))
(is (list (nlsetq (incontext d (car 1))) (eq (context) root)) (nil t))
(fails (newcontext 3) "not a context: 3")

;; Local variables, in frames older and younger than the context.
(de older (v)
  (let ((copy (newcontext (context))))
    (setq v 'after)
    (list (incontext copy v) (incontext copy (setq v 'there)) v (incontext copy v))))
(is (older 'before) (before there after there))
(de younger (v cxt)
  (list (incontext cxt v)
        (progn (setq v 2) (newcontext (context)) (setq v 3) (incontext cxt v))
        (progn (incontext cxt (setq v 'own)) v)
        (progn (setq v 4) (incontext cxt v))))
(is (younger 1 c) (1 3 3 own))

;; A function that only one context defines, called from a loop.
(de versions (cxt) (for i from 1 to 2 join (list (version) (incontext cxt (version)))))
(is (versions c) (old new old new))
(incontext d (de only-there () 'here))
(is (list (incontext d (only-there)) (nlsetq (only-there))) (here nil))

;; The paper's example: a value without the side effects.
(de foo (a b) (setq g 'spoilt total (+ a b)))
(de wants-value (total)
  (list (aswitch 'foo '(1 2) (controlnth 2) (controlnth 2) (newcontext (context)) (context)) total g))
(is (wants-value 0) (3 0 3))
(de stays (v) (list (eswitch '(setq v 'new) 1 1 (setq e (newcontext)) e) v (eq (context) root)))
(is (incontext root (stays 'old)) (new new nil))

;; A pointer follows its activation; a descriptor does not.
(de return-to (pointer v) (eswitch v nil pointer))
(de follows ()
  (let ((pointer (controlnth 1)))
    (list (+ 1 (return-to pointer 10)) (+ 2 (return-to pointer 20)))))
(is (follows) (11 22))

;; Going back to a context goes back to its continuation point.
(de choose (choices)
  (prog ((here (controlnth 1)) (saved (newcontext)))
    (when (numberp saved) (return saved))
    (rplaca choices (cons saved here))
    (return 0)))
(de backtracks ()
  (let* ((box (list nil)) (steps 0) (v (choose box)))
    (setq steps (+ steps 1))
    (if (= v 0) (eswitch 7 nil (cdar box) (caar box) (caar box)) (list v steps))))
(is (incontext root (backtracks)) (7 1))

(de churn (n) (for i from 1 to n sum (incontext (newcontext) (setq g (+ g i)))))
(is (list (churn 1000) g) (503500 3))

(print 'done)
