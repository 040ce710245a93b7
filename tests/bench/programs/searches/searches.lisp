; Recursive searches by SELECT and FAIL, n times: eight queens, and subsets with a given sum.
(de attacks (column placed distance)
  (and placed
       (or (= (car placed) column)
           (= (abs (- (car placed) column)) distance)
           (attacks column (cdr placed) (+ distance 1)))))

(de queens (rows columns placed)
  (if (= rows 0)
      placed
      (let ((column (select columns)))
        (when (attacks column placed 1) (fail))
        (queens (- rows 1) columns (cons column placed)))))

(de subset (items sum)
  (cond ((= sum 0) nil)
        ((or (null items) (< sum 0)) (fail))
        ((select '(t nil)) (cons (car items) (subset (cdr items) (- sum (car items)))))
        (t (subset (cdr items) sum))))

(de total-length (search)
  (let ((total 0))
    (when (select '(t nil))
      (let ((found (funcall search)))
        (setq total (+ total (length found)))
        (fail)))
    total))

(de place () (queens 8 '(1 2 3 4 5 6 7 8) nil))
(de pick () (subset '(1 2 3 4 5 6 7 8 9 10 11 12 13 14) 50))

(de main (n)
  (for i from 1 to n sum (once (+ (total-length 'place) (total-length 'pick)))))

(print (main (read)))
