(setq total 10 depth 0)
(de share (x) (* x total))
(print (sum-of '(1 2 3) 'share))

(let ((a (counter)) (b (counter)))
  (print (list (a) (a) (b) a)))

(de show-depth () depth)
(de show-width () width)
(print (list (deeper 'show-depth) (apply* (depth-later)) (with-width 7 'show-width) (peek 1)))
(print (list (twice (+ 1 nil)) (apply* (adder 1) 2) (first-big '(1 3 5)) (undone) (squares 3)))

; This file is not lexical.
(print (let ((depth 1) (width 2)) (show-width)))
(ersetq (lexical))
