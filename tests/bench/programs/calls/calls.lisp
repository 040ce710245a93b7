; Calls: doubly and triply recursive functions of small integers.
(de fib (n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(de tak (x y z)
  (if (< y x)
      (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y))
      z))

(de main (n)
  (for i from 1 to n
       sum (+ (fib (+ 22 (remainder i 4))) (tak 18 12 (+ 6 (remainder i 2))))))

(print (main (read)))
