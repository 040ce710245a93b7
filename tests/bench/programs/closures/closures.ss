(import (chezscheme))

(define (sigma low high term)
  (do ([i low (+ i 1)] [sum 0 (+ sum (term i))]) ((> i high) sum)))

(define (main n)
  (let* ([calls 0]
         [total
          (sigma 1 n
            (lambda (i)
              (remainder
                (sigma 1 100
                  (lambda (j)
                    (sigma 1 8
                      (lambda (k)
                        (set! calls (+ calls 1))
                        (if (> (+ i k) j) (- j k) k)))))
                1000)))])
    (+ total calls)))

(printf "~a~%" (main (read)))
