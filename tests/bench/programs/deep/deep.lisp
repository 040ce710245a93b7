; Recursion n deep.
(de descend (n)
  (if (= n 0) 0 (remainder (+ (descend (- n 1)) n) 1000003)))

(print (descend (read)))
