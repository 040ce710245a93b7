(import (chezscheme))

(define (build depth)
  (if (= depth 0) (cons #f #f) (cons (build (- depth 1)) (build (- depth 1)))))

(define (nodes tree)
  (if tree (+ 1 (nodes (car tree)) (nodes (cdr tree))) 0))

(define (main n)
  (let ([kept (make-vector 256 #f)] [sum 0])
    (do ([i 1 (+ i 1)]) ((> i n))
      (set! sum (+ sum (nodes (vector-ref kept (remainder i 256)))))
      (vector-set! kept (remainder i 256) (build 11)))
    (apply + sum (map nodes (vector->list kept)))))

(printf "~a~%" (main (read)))
