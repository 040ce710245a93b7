; Do two trees have the same leaves, whatever their shapes? Two generators walk
; them in step, and stop at the first difference. Neither tree is flattened.

(de walk (tree)
  (cond ((listp tree) (walk (car tree)) (walk (cdr tree)))
        (tree (produce tree))))

(de same-fringe (a b)
  (let ((left (generator (walk a)))
        (right (generator (walk b))))
    (bind x y
      eachtime (setq x (generate left))
               (setq y (generate right))
      until (and (eq x left) (eq y right))   ; a spent generator gives itself
      unless (equal x y)
      do (return nil)   ; pause here
      finally (return t))))

(print (same-fringe '(a (b c) d) '((a b) (c (d)))))
(print (same-fringe '(a (b c) d) '((a c) (b (d)))))
(print (same-fringe '(a b) '(a b c)))
