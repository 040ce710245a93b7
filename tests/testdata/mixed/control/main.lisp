; Lisp's control regimes, with TELOS frames in the way.
(de visit (n) (funcall action n))
(de down (n) (deep n))
(de pick () (select '(1 2)))
(de show (form) (print (or (errorset form) (errorn))))

; Lisp sees its caller's variables through TELOS.
(de gather (action) (walk 1 3))
(let ((seen nil))
  (gather (function (lambda (n) (push seen n))))
  (print seen))

; Two generators are suspended inside one routine.
(setq action 'produce)
(setq a (generator (walk 1 3)))
(setq b (generator (walk 11 13)))
(print (for i from 1 to 3 collect (list (generate a) (generate b))))

; So are two processes.
(setq action (function (lambda (n) (print n) (yield))))
(mapc (list (process '(walk 1 2)) (process '(walk 21 22))) 'join)

(print (deep 300))
(print (for i from 1 to 300 sum (squared i)))

; A search may call TELOS again and again, but cannot go back into it.
(de root-of (n) (let ((x (select '(1 2 3 4)))) (if (= (squared x) n) x (fail))))
(show '(root-of 9))
(show '(if (= (picked) 10) (fail) 'again))
(print (deep 2))
