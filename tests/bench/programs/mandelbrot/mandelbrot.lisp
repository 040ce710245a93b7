; Real loops: escape times over n rows of the Mandelbrot set.
(de escape-time (cr ci)
  (let ((x 0.0) (y 0.0) (k 0))
    (while (and (< k 200) (<= (+ (* x x) (* y y)) 4.0)) do
      (let ((next (+ (- (* x x) (* y y)) cr)))
        (setq y (+ (* 2.0 x y) ci))
        (setq x next)
        (setq k (+ k 1))))
    k))

(de main (n)
  (for row from 0 to (- n 1) sum
    (for column from 0 to 639 sum
      (escape-time (- (/ column 256.0) 2.0)
                   (- (/ (remainder (* row 37) 512) 256.0) 1.0)))))

(print (main (read)))
