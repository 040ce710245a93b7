(import (chezscheme))

(define (euclid a b)
  (if (= b 0) a (euclid b (remainder a b))))

(define (main n)
  (do ([i 1 (+ i 1)]
       [sum 0 (do ([j 1 (+ j 1)]
                   [sum sum (remainder (+ (* sum 31) (euclid i j)) 1000003)])
                  ((> j 1000) sum))])
      ((> i n) sum)))

(printf "~a~%" (main (read)))
