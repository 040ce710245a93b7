; Reals in records: five bodies under gravity, for n steps.
(datatype body (x y z vx vy vz mass))

(de attract (a b dt)
  (let* ((dx (- (fetch x of a) (fetch x of b)))
         (dy (- (fetch y of a) (fetch y of b)))
         (dz (- (fetch z of a) (fetch z of b)))
         (d2 (+ (* dx dx) (* dy dy) (* dz dz)))
         (f (/ dt (* d2 (sqrt d2))))
         (ma (fetch mass of a))
         (mb (fetch mass of b)))
    (replace vx of a with (- (fetch vx of a) (* dx mb f)))
    (replace vy of a with (- (fetch vy of a) (* dy mb f)))
    (replace vz of a with (- (fetch vz of a) (* dz mb f)))
    (add (fetch vx of b) (* dx ma f))
    (add (fetch vy of b) (* dy ma f))
    (add (fetch vz of b) (* dz ma f))))

(de advance (bodies dt)
  (for tail on bodies do
    (for b in (cdr tail) do (attract (car tail) b dt)))
  (for b in bodies do
    (add (fetch x of b) (* dt (fetch vx of b)))
    (add (fetch y of b) (* dt (fetch vy of b)))
    (add (fetch z of b) (* dt (fetch vz of b)))))

(de main (n)
  (let ((bodies (for k from 0 to 4 collect
                  (create body x _ (float (* k k)) y _ 0.0 z _ (/ k 8.0) vx _ 0.0 vz _ 0.0
                          vy _ (if (= k 0) 0.0 (/ 1.0 k))
                          mass _ (if (= k 0) 1.0 0.0001220703125)))))
    (for i from 1 to n do (advance bodies 0.0009765625))
    (fix (* 1000 (for b in bodies sum (+ (abs (fetch x of b)) (abs (fetch y of b))))))))

(print (main (read)))
