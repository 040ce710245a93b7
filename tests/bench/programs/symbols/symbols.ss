(import (chezscheme))

(define (derive e)
  (cond [(eq? e 'x) 1]
        [(atom? e) 0]
        [else ((getprop (car e) 'rule) (cadr e) (caddr e))]))

(define (value-of e)
  (cond [(number? e) e]
        [(atom? e) (getprop e 'value)]
        [else ((getprop (car e) 'action) (value-of (cadr e)) (value-of (caddr e)))]))

(define (main n)
  (putprop 'y 'value 7)
  (let loop ([i 1] [sum 0])
    (putprop 'x 'value (remainder i 100))
    (if (> i n)
        sum
        (loop (+ i 1)
              (+ sum (value-of (derive (derive (derive
                '(product (sum (product x x) y) (product (sum x 3) (sum (product y x) 5))))))))))))

(putprop 'sum 'rule (lambda (a b) (list 'sum (derive a) (derive b))))
(putprop 'product 'rule
  (lambda (a b) (list 'sum (list 'product (derive a) b) (list 'product a (derive b)))))
(putprop 'sum 'action (lambda (a b) (remainder (+ a b) 10007)))
(putprop 'product 'action (lambda (a b) (remainder (* a b) 10007)))

(printf "~a~%" (main (read)))
