; Pointers: n random keys counted in a binary search tree.
(datatype node (key hits left right) hits _ 0)

(de tally (p k)
  (until (= k (fetch key of p)) do
    (setq p (if (< k (fetch key of p))
                (or (fetch left of p) (replace left of p with (create node key _ k)))
                (or (fetch right of p) (replace right of p with (create node key _ k))))))
  (add (fetch hits of p) 1))

(de weight (p depth)
  (if (null p)
      0
      (+ (* (fetch hits of p) depth)
         (weight (fetch left of p) (+ depth 1))
         (weight (fetch right of p) (+ depth 1)))))

(de main (n)
  (let ((root (create node key _ 10000)) (seed 1))
    (for i from 1 to n do
      (setq seed (remainder (+ (* seed 1103) 12345) 1000003))
      (tally root (remainder seed 20000)))
    (weight root 1)))

(print (main (read)))
