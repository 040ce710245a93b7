;;; Code that has been replaced goes on working for as long as anything can run it.
(de collect () (reclaim) (reclaim))

;; A closure outlives the definition that made it.
(de maker (n) (closure (lambda () (for i to 3 sum (+ n (length '(a b c)))))))
(setq kept (maker 1))
(rptq 400 (funcall kept))
(de maker (n) 'replaced)
(collect)
(print (list (funcall kept) (maker 1)))

;; So does a frame.
(de counter () (for i from 1 do (produce (list i '(quoted "text")))))
(setq counting (generator (counter)))
(rptq 1500 (generate counting))
(de counter () 'replaced)
(collect)
(print (generate counting))

;; A definition that only another context has.
(de rule (n) (for i to n collect '(first)))
(rule 1500)
(setq before (newcontext))
(de rule (n) (for i to n collect '(second)))
(collect)
(print (list (rule 2) (incontext before (rule 2))))

;; A definition that is replaced while it runs, and a form that has no name.
(de restless ()
  (for i to 1500 do (when (= i 1400) (de restless () 'replaced) (collect)) finally (return '(still here))))
(print (list (restless) (restless)))
(print (for i to 1500 do (when (= i 1400) (collect)) finally (return '(top level))))
