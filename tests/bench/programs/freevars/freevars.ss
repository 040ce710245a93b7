(import (chezscheme))

(define (payments left largest)
  (define ways 0)
  (define (note)
    (when (= left 0) (set! ways (+ ways 1))))
  (define (pay coin)
    (cond [(or (= left 0) (> coin largest)) (note)]
          [else (when (<= coin left)
                  (set! left (- left coin))
                  (pay coin)
                  (set! left (+ left coin)))
                (pay (+ coin 1))]))
  (pay 1)
  ways)

(define (main n)
  (do ([i 1 (+ i 1)] [sum 0 (+ sum (payments (+ 30 (remainder i 8)) 6))])
      ((> i n) sum)))

(printf "~a~%" (main (read)))
