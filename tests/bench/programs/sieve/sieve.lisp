; Arrays: the sieve of Eratosthenes, n times.
(de count-primes (prime limit)
  (for i from 2 to limit do (seta prime i t))
  (let ((found 0))
    (for i from 2 to limit when (elt prime i) do
      (setq found (+ found 1))
      (for j from (+ i i) to limit by i do (seta prime j nil)))
    found))

(de main (n)
  (let ((prime (array 100000)))
    (for i from 1 to n sum (count-primes prime (- 100000 (remainder i 100))))))

(print (main (read)))
