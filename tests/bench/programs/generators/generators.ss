(import (chezscheme))

; A generator is a procedure that gives the next value, or #f after the last.
(define (make-generator body)
  (define consumer #f)
  (define (produce x)
    (call/cc (lambda (k) (set! producer k) (consumer x))))
  (define producer (lambda (ignored) (body produce) (consumer #f)))
  (lambda ()
    (call/cc (lambda (k) (set! consumer k) (producer #f)))))

(define (numbers n)
  (make-generator
    (lambda (produce) (do ([i 1 (+ i 1)]) ((> i n)) (produce i)))))

(define (unless-thirds next)
  (make-generator
    (lambda (produce)
      (do ([y (next) (next)]) ((not y))
        (unless (= (remainder y 3) 0) (produce y))))))

(define (totals next)
  (make-generator
    (lambda (produce)
      (let ([total 0])
        (do ([y (next) (next)]) ((not y))
          (set! total (remainder (+ total y) 1000))
          (produce total))))))

(define (main n)
  (let ([next (totals (unless-thirds (numbers n)))])
    (do ([x (next) (next)] [sum 0 (remainder (+ sum x) 1000003)]) ((not x) sum))))

(printf "~a~%" (main (read)))
