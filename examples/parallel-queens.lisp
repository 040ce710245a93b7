; The queens problem, with a fork for each place of the first queen.

(de safe (column placed)
  (for other in placed as distance from 1
    never (or (= other column) (= (abs (- other column)) distance))))

; Chooses places for the remaining queens. The latest is first in PLACED.
(de complete (columns placed)
  (if (= (length placed) (length columns))
      (reverse placed)
      (let ((column (select columns)))
        (if (safe column placed) (complete columns (cons column placed)) (fail)))))

(setq columns '(1 2 3 4 5 6))

; How many solutions start with each column?
(print (parallel columns '(lambda (start) (length (all-values (complete columns (list start)))))))

; No solution starts with 1, so that item fails, and the next gives the result.
(print (parallel-first columns '(lambda (start) (complete columns (list start)))))   ; pause here
