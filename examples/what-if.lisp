; Trying a change without making it. A new context acts as a copy of every
; variable, definition and property, and takes constant time to make.

(setq rent 900)
(putprop 'ada 'salary 3000)
(de tax (income) (quotient income 4))

(de left-over (who)
  (let ((income (getprop who 'salary)))
    (- income (tax income) rent)))

(setq new-job (newcontext))
(incontext new-job
  (putprop 'ada 'salary 4000)
  (setq rent 1400))

(setq new-law (newcontext new-job))
(incontext new-law
  (de tax (income) (quotient income 5)))

(printout t "as things are:    " (left-over 'ada) t   ; pause here, for Contexts
          "with the new job: " (incontext new-job (left-over 'ada)) t
          "and a lower tax:  " (incontext new-law (left-over 'ada)) t
          "as things are:    " (left-over 'ada) t)
