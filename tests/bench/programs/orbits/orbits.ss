(import (chezscheme))

(define-record-type body
  (fields (mutable x) (mutable y) (mutable z) (mutable vx) (mutable vy) (mutable vz) mass))

(define (attract a b dt)
  (let* ([dx (- (body-x a) (body-x b))]
         [dy (- (body-y a) (body-y b))]
         [dz (- (body-z a) (body-z b))]
         [d2 (+ (* dx dx) (* dy dy) (* dz dz))]
         [f (/ dt (* d2 (sqrt d2)))]
         [ma (body-mass a)]
         [mb (body-mass b)])
    (body-vx-set! a (- (body-vx a) (* dx mb f)))
    (body-vy-set! a (- (body-vy a) (* dy mb f)))
    (body-vz-set! a (- (body-vz a) (* dz mb f)))
    (body-vx-set! b (+ (body-vx b) (* dx ma f)))
    (body-vy-set! b (+ (body-vy b) (* dy ma f)))
    (body-vz-set! b (+ (body-vz b) (* dz ma f)))))

(define (advance bodies dt)
  (do ([tail bodies (cdr tail)]) ((null? tail))
    (for-each (lambda (b) (attract (car tail) b dt)) (cdr tail)))
  (for-each (lambda (b)
              (body-x-set! b (+ (body-x b) (* dt (body-vx b))))
              (body-y-set! b (+ (body-y b) (* dt (body-vy b))))
              (body-z-set! b (+ (body-z b) (* dt (body-vz b)))))
            bodies))

(define (main n)
  (let ([bodies (map (lambda (k)
                       (make-body (* k k) 0.0 (/ k 8.0) 0.0 (if (= k 0) 0.0 (/ 1.0 k)) 0.0
                                  (if (= k 0) 1.0 0.0001220703125)))
                     '(0.0 1.0 2.0 3.0 4.0))])
    (do ([i 0 (+ i 1)]) ((= i n)) (advance bodies 0.0009765625))
    (exact (floor (* 1000 (apply + (map (lambda (b) (+ (abs (body-x b)) (abs (body-y b)))) bodies)))))))

(printf "~a~%" (main (read)))
