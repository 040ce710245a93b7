;;; A running loop keeps all its state when compiled code takes it over.
;;; In the mode eager-loops that happens in each function here, after a few turns.

(de operands (a)
  (list a (add1 a) "b" (* a 1.5) (cons a a)
        (+ (* a 0.5) (for i from 1 to 9 sum i))
        (let ((x (sub1 a)) (y (* a a)) (z (for i from 1 to 6 collect (cons a i)))) (list x y z))))
(print (operands 3))

(de nested (n)
  (- 1000 (for i from 1 to n sum (* i (for j from 1 to 7 sum (+ i j))))))
(print (nested 4))

(de bump () (setq depth (add1 depth)))
(de special (depth)
  (list (let ((depth 100)) (for i from 1 to 8 do (bump)) depth) (bump)))
(print (special 0))

(de shared ()
  (let* ((n 0) (next (closure (lambda () (setq n (add1 n))))))
    (for i from 1 to 8 do (funcall next) (setq n (* n 2)))
    (list n (funcall next))))
(print (shared))

;; A closure that a callee made holds the variable by its name.
(de reader () (eval '(closure (lambda () tally))))
(de captured ()
  (let* ((tally 0) (peek (reader)))
    (for i from 1 to 8 collect (progn (setq tally (+ tally i)) (funcall peek)))))
(print (captured))

(de kept (total)
  (let ((here (environ 1)))
    (setexfn 1 '(lambda (v) (list 'left v)))
    (for i from 1 to 8 do
      (setq total (+ total i))
      (enveval '(setq total (* total 2)) here))
    total))
(print (kept 1))

(de leave () (go out))
(de jumps ()
  (prog ((i 0))
   top (setq i (add1 i))
       (when (= i 9) (leave))
       (go top)
   out (return i)))
(print (jumps))

(de squares (n) (for i from 1 to n do (produce (* i i))))
(de consume () (cons 'squares (for x outof (squares 9) collect x)))
(print (consume))

(de branches ()
  (let ((x 0) before)
    (for i from 1 to 8 do
      (when (= i 2) (setq before (newcontext)))
      (setq x (+ x i)))
    (list x (incontext before x))))

;; No loop but that of backtracking, through frames that were kept while it was interpreted.
(de one-of (items) (select items))
(de pairs (items)
  (let (found (tries 0))
    (when (select '(t nil))
      (let ((pair (list (one-of items) 'and (one-of items))))
        (setq tries (add1 tries))
        (when (= (+ (car pair) (caddr pair)) 7) (push found pair))
        (fail)))
    (list tries found)))
(print (pairs '(1 2 3 4 5)))

(de worker (name) (for i from 1 to 40 do (when (zerop (remainder i 8)) (push trail name))))
(setq trail nil)
(setquantum 13)
(mapc (list (process '(worker 'a)) (process '(worker 'b))) 'join)
(print (length trail))
(print (branches))

(de faulty (items)
  (for item in items sum (+ item 1)))
(faulty '(1 2 3 4 5 6 seven))
