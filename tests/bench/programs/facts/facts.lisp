; The database: n facts are stored, then each is found by one field or the other.
(de main (n)
  (for i from 1 to n do (assert (list 'edge i (remainder (* i 7) n))))
  (remainder
    (for i from 1 to n sum
      (if (oddp i)
          (caddr (car (findall (list 'edge i '?))))
          (cadr (car (findall (list 'edge '? (- i 1)))))))
    1000003))

(print (main (read)))
