; Backtracking by SELECT and FAIL: right triangles with sides up to n.
(de main (n)
  (let ((total 0) (sides (for i from 1 to n collect i)))
    (when (select '(t nil))
      (let* ((a (select sides))
             (b (select (nth sides a)))
             (c (select (nth sides b))))
        (when (= (+ (* a a) (* b b)) (* c c))
          (setq total (+ total a b c)))
        (fail)))
    total))

(print (main (read)))
