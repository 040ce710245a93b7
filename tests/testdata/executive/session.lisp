; A session with the executive, on standard input.
(de inner (x) (+ x missing))
(de outer (y) (setexfn 1 (lambda (v) (print 'left) v)) (list y (inner (add1 y))))
(de paused (n) (nlsetq (list n (executive) n)))
(breakonerror t)
(repl)
