; Coroutines: a thousand workers take turns, n rounds.
(de worker (state)
  (while t do
    (setq state (remainder (+ (* state 5) 1) 1024))
    (produce state)))

(de hire (number) (generator (worker number)))

(de main (n)
  (let ((crew (for i from 1 to 1000 collect (hire i))) (total 0))
    (for turn from 1 to n do
      (for w in crew do (setq total (remainder (+ total (generate w)) 1000003))))
    total))

(print (main (read)))
