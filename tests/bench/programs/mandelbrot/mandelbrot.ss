(import (chezscheme))

(define (escape-time cr ci)
  (let loop ([x 0.0] [y 0.0] [k 0])
    (if (and (< k 200) (<= (+ (* x x) (* y y)) 4.0))
        (loop (+ (- (* x x) (* y y)) cr) (+ (* 2.0 x y) ci) (+ k 1))
        k)))

(define (main n)
  (do ([row 0 (+ row 1)]
       [sum 0 (do ([column 0 (+ column 1)]
                   [sum sum (+ sum (escape-time (- (/ column 256.0) 2.0)
                                                (- (/ (remainder (* row 37) 512) 256.0) 1.0)))])
                  ((= column 640) sum))])
      ((= row n) sum)))

(printf "~a~%" (main (read)))
