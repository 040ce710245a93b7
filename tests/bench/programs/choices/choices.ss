(import (chezscheme))

(define untried '())

(define (fail)
  (let ([retry (car untried)])
    (set! untried (cdr untried))
    (retry)))

(define (select options)
  (call/cc
    (lambda (k)
      (let try ([options options])
        (when (null? options) (fail))
        (set! untried (cons (lambda () (try (cdr options))) untried))
        (k (car options))))))

(define (main n)
  (let ([sum 0] [sides (map add1 (iota n))])
    (when (select '(#t #f))
      (let* ([a (select sides)]
             [b (select (list-tail sides (- a 1)))]
             [c (select (list-tail sides (- b 1)))])
        (when (= (+ (* a a) (* b b)) (* c c))
          (set! sum (+ sum a b c)))
        (fail)))
    sum))

(printf "~a~%" (main (read)))
