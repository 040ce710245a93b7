; A knight's tour. The search is in Lisp, and the board,
; which scores each move, is in TELOS: telos run examples/knight

(de moves (here)
  (sort (for next from 0 to 35 when (canmove here next) collect next)
        (function (lambda (a b) (< (score a) (score b))))))

(de extend (path)
  (setvisited (car path) t)
  (prog1 (if (= (length path) 36)
             (reverse path)
             (for next in (moves (car path)) do
               (let ((tour (extend (cons next path))))
                 (when tour (return tour)))))
    (setvisited (car path) nil)))

(draw (extend '(0)))
