(import (chezscheme))

(define (quicksort a low high)
  (let ([pivot (vector-ref a (quotient (+ low high) 2))])
    (let split ([i low] [j high])
      (if (<= i j)
          (let ([i (do ([i i (+ i 1)]) ((>= (vector-ref a i) pivot) i))]
                [j (do ([j j (- j 1)]) ((<= (vector-ref a j) pivot) j))])
            (if (<= i j)
                (let ([held (vector-ref a i)])
                  (vector-set! a i (vector-ref a j))
                  (vector-set! a j held)
                  (split (+ i 1) (- j 1)))
                (split i j)))
          (begin
            (when (< low j) (quicksort a low j))
            (when (< i high) (quicksort a i high)))))))

(define (main n)
  (let ([a (make-vector 20000 0)] [seed 1] [sum 0])
    (do ([pass 0 (+ pass 1)]) ((= pass n) sum)
      (do ([i 0 (+ i 1)]) ((= i 20000))
        (set! seed (remainder (+ (* seed 1103) 12345) 1000003))
        (vector-set! a i seed))
      (quicksort a 0 19999)
      (do ([i 0 (+ i 1)]) ((= i 20000))
        (set! sum (remainder (+ (* sum 31) (vector-ref a i)) 1000003))))))

(printf "~a~%" (main (read)))
