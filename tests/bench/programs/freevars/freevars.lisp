; Free variables: helpers that use the variables of the function that called on
; them, to count the ways to pay an amount.
(de note-payment ()
  (when (= left 0) (setq ways (+ ways 1))))

(de pay (coin)
  (cond ((or (= left 0) (> coin largest)) (note-payment))
        (t (when (<= coin left)
             (let ((left (- left coin)))
               (pay coin)))
           (pay (+ coin 1)))))

(de payments (left largest)
  (let ((ways 0))
    (pay 1)
    ways))

(de main (n)
  (for i from 1 to n sum (payments (+ 30 (remainder i 8)) 6)))

(print (main (read)))
