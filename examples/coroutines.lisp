; Two coroutines, as Bobrow and Wegbreit define them: neither calls the other.
; One finds the runs in a list, and the other prints them.

(de find-runs (items)
  (while items
    bind item
    do (setq item (car items))
       (resume printer (list (cons item (while (eq (car items) item) count (pop items))))))
  (resume printer (list nil)))

(de print-runs (run)
  (while run
    do (printout t (cdr run) " of " (car run) t)
       (setq run (resume finder nil)))   ; pause here
  (retfrom ''finished 'run-lengths))

(de run-lengths (items)
  (let (finder printer)
    (setq finder (function find-runs))
    (setq printer (function print-runs))
    (start finder (list items))))

(print (run-lengths '(a a a b c c)))
