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

(define (attacks column placed distance)
  (and (pair? placed)
       (or (= (car placed) column)
           (= (abs (- (car placed) column)) distance)
           (attacks column (cdr placed) (+ distance 1)))))

(define (queens rows columns placed)
  (if (= rows 0)
      placed
      (let ([column (select columns)])
        (when (attacks column placed 1) (fail))
        (queens (- rows 1) columns (cons column placed)))))

(define (subset items sum)
  (cond [(= sum 0) '()]
        [(or (null? items) (< sum 0)) (fail)]
        [(select '(#t #f)) (cons (car items) (subset (cdr items) (- sum (car items))))]
        [else (subset (cdr items) sum)]))

(define (total-length search)
  (let ([total 0])
    (when (select '(#t #f))
      (let ([found (search)])
        (set! total (+ total (length found)))
        (fail)))
    total))

(define (place) (queens 8 '(1 2 3 4 5 6 7 8) '()))
(define (pick) (subset '(1 2 3 4 5 6 7 8 9 10 11 12 13 14) 50))

(define (main n)
  (do ([i 0 (+ i 1)]
       [sum 0 (let ([total (+ (total-length place) (total-length pick))])
                (set! untried '())
                (+ sum total))])
      ((= i n) sum)))

(printf "~a~%" (main (read)))
