; The suite answers the newest call first, with its first argument.
(de worker (name) (incontext (newcontext (context)) (assert (list 'seen name)) (print (list (ask name) (findall '(seen ?))))))
(setq all (for name in '("a" "b") collect (process (list 'worker name))))
(yield)
(print (mapcar all 'status))
(mapc all 'join)

; A failure goes back over an answer, and the call is made anew.
(let ((n (select '(1 2))))
  (if (= (ask (* 10 n)) 10) (fail) (print n)))
