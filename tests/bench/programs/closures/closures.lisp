; Closures: a triple sum, each level a function that uses the levels round it.
(de sigma (low high term)
  (for index from low to high sum (funcall term index)))

(de main (n)
  (let* ((calls 0)
         (total
          (sigma 1 n
            (closure (lambda (i)
              (remainder
                (sigma 1 100
                  (closure (lambda (j)
                    (sigma 1 8
                      (closure (lambda (k)
                        (setq calls (+ calls 1))
                        (if (> (+ i k) j) (- j k) k)))))))
                1000))))))
    (+ total calls)))

(print (main (read)))
