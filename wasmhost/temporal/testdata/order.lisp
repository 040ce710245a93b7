; ASK awaits a signal, and PRICE is an activity.
(de order (n)
  (let ((approval (process (list 'ask n)))
        (prices (for i from 1 to 2 collect (process (list 'price (+ n i))))))
    (print n)
    (sleep 1)
    (list (for p in prices sum (join p))
          (parallel '(1 2 3) (function (lambda (i) (prin1 i) (* i n))))
          (join approval))))
