; TELOS's own handlers and processes, in routines that Lisp calls, also from a generator.
(de twice (n) (* 2 n))
(de show (form) (print (or (errorset form) (errorn))))
(mapc '((signals 3) (attempt 1) (attempt 2) (attempt 3)) 'show)

(de twice (n) (produce n) (* 2 n))
(print (for x outof (progn (attempt 1) (signals 5) (nlsetq (attempt 2))) collect x))
