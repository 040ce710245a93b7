(import (chezscheme))

(define (main n)
  (if (= n 0) 0 (remainder (+ (main (- n 1)) n) 1000003)))

(printf "~a~%" (main (read)))
