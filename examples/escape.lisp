; Leaving many frames at once. An exit function still runs for a frame that is left.

(de search (tree wanted)
  (visit tree)
  'not-found)

(de visit (tree)
  (cond ((listp tree) (visit (car tree)) (visit (cdr tree)))
        ((and (numberp tree) (> tree wanted))
         (retfrom tree 'search))))   ; pause here

(print (search '(1 (2 (30 4)) 50) 10))
(print (search '(1 2) 10))

(de careful (x)
  (setexfn 1 (function (lambda (value) (print 'tidied) value)))
  (quotient 100 x))

(print (nlsetq (careful 5)))
(print (nlsetq (careful 0)))
