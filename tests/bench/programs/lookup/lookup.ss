(import (chezscheme))

(define-record-type node (fields key (mutable hits) (mutable left) (mutable right)))

(define (leaf key) (make-node key 0 #f #f))

(define (tally p key)
  (cond [(= key (node-key p)) (node-hits-set! p (+ (node-hits p) 1))]
        [(< key (node-key p))
         (unless (node-left p) (node-left-set! p (leaf key)))
         (tally (node-left p) key)]
        [else
         (unless (node-right p) (node-right-set! p (leaf key)))
         (tally (node-right p) key)]))

(define (weight p depth)
  (if p
      (+ (* (node-hits p) depth) (weight (node-left p) (+ depth 1)) (weight (node-right p) (+ depth 1)))
      0))

(define (main n)
  (let ([root (leaf 10000)])
    (let loop ([i 0] [seed 1])
      (when (< i n)
        (let ([seed (remainder (+ (* seed 1103) 12345) 1000003)])
          (tally root (remainder seed 20000))
          (loop (+ i 1) seed))))
    (weight root 1)))

(printf "~a~%" (main (read)))
