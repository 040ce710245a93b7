; Generators: n numbers pass through a filter and a running total.
(de numbers (n)
  (for i from 1 to n do (produce i)))

(de unless-thirds (n)
  (for y outof (numbers n) unless (= (remainder y 3) 0) do (produce y)))

(de totals (n)
  (let ((total 0))
    (for y outof (unless-thirds n) do
      (setq total (remainder (+ total y) 1000))
      (produce total))))

(de main (n)
  (let ((checksum 0))
    (for x outof (totals n) do (setq checksum (remainder (+ checksum x) 1000003)))
    checksum))

(print (main (read)))
