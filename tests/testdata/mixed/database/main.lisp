; One database, and one current context.
(de counted () (listget (car (records 'stock)) 'count))
(de show (form) (print (or (errorset form) (errorn))))

(take 1)
(assert '(on a b))
(mapc '((records 'stock) (suppose 4) (left) (asklisp) (askelsewhere) (spent) (findall '(on ? ?))) 'show)

(setq trial (newcontext))
(incontext trial (take 3))
(mapc '((incontext trial (list (left) (counted) (asklisp))) (list (left) (counted))
        (spent) (incontext trial (spent)) (suppose 1) (left))
      'show)
