; Errors cross both ways, and through several layers.
(de risky (n)
  (selectq n
    (0 (error "no good"))
    (1 (ratio 1 0))
    (2 (throw 'out 'thrown))
    (3 (unwind-protect (bare 0) (print 'cleaned)))
    (4 (error!))
    (5 "five")
    n))
(de show (form) (print (or (errorset form) (errorn))))

(mapc '((ratio 7 2) (ratio 1 0) (flee) (absent) (bare 9) (bare 0) (bare 1) (bare 3) (bare 5)
        (careful 9) (careful 0) (careful 1) (careful 3) (careful 4) (careful 5)
        (catch 'out (bare 2)) (catch 'out (careful 2)) (careful 9))
      'show)
(seterrorfn 'telos (function (lambda (culprit) 0)))
(print (+ 1 (ratio 1 0)))
