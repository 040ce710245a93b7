; An expense needs a manager's approval, and a large one a director's too. Each ASK
; may be answered days later, by another process.
;
; From the command line:
;
;   telos run --external ask --snapshot expense.snap examples/approval/expense.lisp
;   telos pending expense.snap
;   telos resume expense.snap --snapshot expense.snap --answer 1=true

; Go supplies: ask

(de approvers (amount)
  (if (> amount 1000) '("manager" "director") '("manager")))

(de claim (what amount)
  (let ((refuser (for who in (approvers amount) thereis (not (ask who what amount)))))
    (if refuser
        (format t "~A: refused by the ~A~%" what refuser)
        (format t "~A: paid ~A~%" what amount))))

(claim "train ticket" 120)
(claim "new laptop" 1800)
