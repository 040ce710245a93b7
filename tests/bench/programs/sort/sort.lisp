; Arrays: quicksort of 20,000 random integers, n times.
(de quicksort (a low high)
  (let ((i low) (j high) (pivot (elt a (quotient (+ low high) 2))))
    (while (<= i j) do
      (while (< (elt a i) pivot) do (setq i (+ i 1)))
      (while (> (elt a j) pivot) do (setq j (- j 1)))
      (when (<= i j)
        (let ((held (elt a i)))
          (seta a i (elt a j))
          (seta a j held))
        (setq i (+ i 1))
        (setq j (- j 1))))
    (when (< low j) (quicksort a low j))
    (when (< i high) (quicksort a i high))))

(de main (n)
  (let ((a (array 20000)) (seed 1) (total 0))
    (for pass from 1 to n do
      (for i from 1 to 20000 do
        (setq seed (remainder (+ (* seed 1103) 12345) 1000003))
        (seta a i seed))
      (quicksort a 1 20000)
      (for i from 1 to 20000 do
        (setq total (remainder (+ (* total 31) (elt a i)) 1000003))))
    total))

(print (main (read)))
