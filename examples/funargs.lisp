; Three ways to pass a function, in a Lisp whose variables are dynamic.

(de call-with-own-n (fn)
  (let ((n 'callee)) (funcall fn)))

(de compare (n)
  (list (call-with-own-n '(lambda () n))              ; a list sees whoever calls it
        (call-with-own-n (function (lambda () n)))    ; a funarg keeps this whole frame
        (call-with-own-n (closure (lambda () n)))))   ; a closure keeps just N

(print (compare 'caller))

; Two closures share one variable, which outlives the call that bound it.
(de make-account (balance)
  (list (closure (lambda (amount) (add balance amount)))
        (closure (lambda () balance))))

(let ((account (make-account 100)))
  (funcall (car account) 25)
  (print (funcall (cadr account))))   ; pause here, for Closures
