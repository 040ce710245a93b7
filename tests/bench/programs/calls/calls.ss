(import (chezscheme))

(define (fib n)
  (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))

(define (tak x y z)
  (if (< y x) (tak (tak (- x 1) y z) (tak (- y 1) z x) (tak (- z 1) x y)) z))

(define (main n)
  (do ([i 1 (+ i 1)]
       [sum 0 (+ sum (fib (+ 22 (remainder i 4))) (tak 18 12 (+ 6 (remainder i 2))))])
      ((> i n) sum)))

(printf "~a~%" (main (read)))
