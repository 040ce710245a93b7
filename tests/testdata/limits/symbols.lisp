;;; A symbol that nothing can reach is collected. One that holds anything is not,
;;; and one that is still in use stays the same symbol.
(de name (i) (pack* 'made- i))

(set (name 1) 'value)
(putd (name 2) '(lambda () 'definition))
(putprop (name 3) 'colour 'property)
(setq held (name 4) table (hasharray))
(puthash (name 5) 'entry table)
(setq elsewhere (newcontext))
(incontext elsewhere (set (name 6) 'other-context) (putprop (name 7) 'colour 'other-property))
(assert (list 'fact (name 8)))

;; Compiled code that binds, uses and calls symbols which lie in the heap.
(putd (name 9) `(lambda () (setq ,(name 10) (add1 ,(name 10)))))
(putd (name 11) `(lambda (,(name 10))
                   (for i to 300 do (,(name 9)) (if (= i 150) (reclaim)))
                   (selectq (name 12) (,(name 12) ,(name 10)) 'missed)))

;; Their names alone are more than the memory limit.
(setq long (mkstring (for i to 300 collect i)))
(for i to 3000 do (pack* long i))
(reclaim)

(print (list (eval (name 1)) (funcall (name 2)) (getprop (name 3) 'colour) (eq held (name 4)) (gethash (name 5) table)))
(print (incontext elsewhere (list (eval (name 6)) (getprop (name 7) 'colour))))
(print (list (boundp (name 6)) (funcall (name 11) 0)))
(print (apropos "made-"))
