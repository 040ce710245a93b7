; Each item sees the frames, variables and database as they are, and changes only its own copy.
(setq total 0)
(assert '(seen 0))
(de scaled (scale items)
  (parallel items (function (lambda (n) (print n) (setq total (+ total n)) (assert (list 'seen n))
                              (list (* scale n) total (length (findall '(seen ?))))))))
(print (scaled 10 '(1 2 3)))
(print (list total (findall '(seen ?)) (parallel nil 'car)))

; An item searches by itself: FAIL does not go back past it.
(de factor (n) (let ((d (select '(2 3 5)))) (if (= (remainder n d) 0) d (fail))))
(let ((outer (select '(first second))))
  (print (list outer (parallel '(9 7 25) 'factor))))

; The items after the first success, or after the first error, have no effect.
(print (parallel-first '(7 11 15 4) '(lambda (n) (print n) (factor n))))
(print (parallel-first '(7) 'factor))
(de problem (form) (or (errorset form) (list (car (errorn)) (cadr (errorn)))))
(print (problem '(parallel '(1 two 3) '(lambda (n) (print n) (+ n 1)))))
(print (problem '(catch 'out (parallel '(1) '(lambda (n) (throw 'out n))))))
(print (car (problem '(parallel '(1) '(lambda (n) (process '(car nil)))))))

; The other processes are the parent's, and an item may have its own.
(setq other (process '(print 'other)))
(print (parallel '(1 2) '(lambda (n) (yield) (join (process (list 'add1 n))))))
(join other)
(print (parallel '((1 2) (3)) '(lambda (row) (parallel row 'add1))))
