; Strings: n words are put together from syllables and counted in a table.
(de occurrences (word table)
  (let ((key (mkatom word)))
    (puthash key (+ 1 (or (gethash key table) 0)) table)))

(de main (n)
  (let ((table (hasharray)) (seed 1) (total 0))
    (for i from 1 to n do
      (let ((word ""))
        (for k from 1 to (+ 2 (remainder i 3)) do
          (setq seed (remainder (+ (* seed 1103) 12345) 1000003))
          (let ((s (* 2 (remainder seed 8))))
            (setq word (concat word (substring "kalominuresatevo" (+ s 1) (+ s 2))))))
        (setq total (remainder (+ total (* (nchars word) (occurrences word table))) 1000003))))
    total))

(print (main (read)))
