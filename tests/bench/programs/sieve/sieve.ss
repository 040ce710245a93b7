(import (chezscheme))

(define (count-primes prime limit)
  (do ([i 2 (+ i 1)]) ((> i limit)) (vector-set! prime i #t))
  (let loop ([i 2] [found 0])
    (cond [(> i limit) found]
          [(vector-ref prime i)
           (do ([j (+ i i) (+ j i)]) ((> j limit)) (vector-set! prime j #f))
           (loop (+ i 1) (+ found 1))]
          [else (loop (+ i 1) found)])))

(define (main n)
  (let ([prime (make-vector 100001 #f)])
    (do ([i 1 (+ i 1)]
         [sum 0 (+ sum (count-primes prime (- 100000 (remainder i 100))))])
        ((> i n) sum))))

(printf "~a~%" (main (read)))
