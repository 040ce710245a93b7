; Backtracking by recursion: all the ways to place eight queens, n times.
(de safe (c placed)
  (for q in placed as distance from 1
       never (or (= q c) (= (abs (- q c)) distance))))

(de place (row placed)
  (if (> row 8)
      1
      (for c from 1 to 8 when (safe c placed)
           sum (place (+ row 1) (cons c placed)))))

(de main (n)
  (for i from 1 to n sum (place 1 nil)))

(print (main (read)))
