; Eight queens by backtracking. SELECT returns a choice; FAIL goes back into the
; latest SELECT, though it has long since returned, and has it return the next.

(de attacks (row placed)
  (for other in placed as distance from 1
    thereis (or (= other row) (= (abs (- other row)) distance))))

(de queens (n placed)
  (if (= (length placed) n)
      placed
      (let ((row (select (for i to n collect i))))
        (when (attacks row placed) (fail))
        (queens n (cons row placed)))))

(de show (board)
  (for row in board
    do (for i to (length board) do (prin1 (if (= i row) " Q" " .")))
       (terpri)))

; Failing after each solution finds them all. The outer SELECT takes the last failure.
(de solve (n)
  (let ((found 0))
    (when (select '(t nil))
      (let ((board (queens n nil)))
        (when (= (add found 1) 1)
          (show board))   ; pause here
        (fail)))
    found))

(printout t (solve 8) " solutions" t)
