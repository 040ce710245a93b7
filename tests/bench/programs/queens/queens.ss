(import (chezscheme))

(define (safe? c placed distance)
  (or (null? placed)
      (and (not (= (car placed) c))
           (not (= (abs (- (car placed) c)) distance))
           (safe? c (cdr placed) (+ distance 1)))))

(define (place row placed)
  (if (> row 8)
      1
      (do ([c 1 (+ c 1)]
           [ways 0 (if (safe? c placed 1) (+ ways (place (+ row 1) (cons c placed))) ways)])
          ((> c 8) ways))))

(define (main n)
  (do ([i 0 (+ i 1)] [sum 0 (+ sum (place 1 '()))]) ((= i n) sum)))

(printf "~a~%" (main (read)))
