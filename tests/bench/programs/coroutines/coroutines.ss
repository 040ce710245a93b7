(import (chezscheme))

; A generator is a procedure that gives the next value, or #f after the last.
(define (make-generator body)
  (define consumer #f)
  (define (produce x)
    (call/cc (lambda (k) (set! producer k) (consumer x))))
  (define producer (lambda (ignored) (body produce) (consumer #f)))
  (lambda ()
    (call/cc (lambda (k) (set! consumer k) (producer #f)))))

(define (worker number)
  (make-generator
    (lambda (produce)
      (let loop ([state number])
        (let ([state (remainder (+ (* state 5) 1) 1024)])
          (produce state)
          (loop state))))))

(define (main n)
  (let ([crew (map worker (map add1 (iota 1000)))] [sum 0])
    (do ([turn 0 (+ turn 1)]) ((= turn n) sum)
      (for-each (lambda (w) (set! sum (remainder (+ sum (w)) 1000003))) crew))))

(printf "~a~%" (main (read)))
