(import (chezscheme))

(define (occurrences word table)
  (let ([count (+ 1 (hashtable-ref table word 0))])
    (hashtable-set! table word count)
    count))

(define (main n)
  (let ([table (make-hashtable string-hash string=?)] [seed 1] [sum 0])
    (do ([i 1 (+ i 1)]) ((> i n) sum)
      (let spell ([word ""] [k (+ 2 (remainder i 3))])
        (if (= k 0)
            (set! sum (remainder (+ sum (* (string-length word) (occurrences word table))) 1000003))
            (begin
              (set! seed (remainder (+ (* seed 1103) 12345) 1000003))
              (let ([s (* 2 (remainder seed 8))])
                (spell (string-append word (substring "kalominuresatevo" s (+ s 2))) (- k 1)))))))))

(printf "~a~%" (main (read)))
