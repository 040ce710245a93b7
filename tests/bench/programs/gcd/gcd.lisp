; Integer loops: Euclid's algorithm on many pairs, folded into a checksum.
(de euclid (a b)
  (until (= b 0) do
    (let ((r (remainder a b)))
      (setq a b)
      (setq b r)))
  a)

(de main (n)
  (let ((total 0))
    (for i from 1 to n do
      (for j from 1 to 1000 do
        (setq total (remainder (+ (* total 31) (euclid i j)) 1000003))))
    total))

(print (main (read)))
