; Symbols and property lists: a third derivative by rules kept on the
; operators, then its value with variables that keep theirs, n times.
(de derive (e)
  (cond ((eq e 'x) 1)
        ((atom e) 0)
        (t (funcall (getprop (car e) 'rule) (cadr e) (caddr e)))))

(de derive-sum (a b) (list 'sum (derive a) (derive b)))
(de derive-product (a b)
  (list 'sum (list 'product (derive a) b) (list 'product a (derive b))))
(de add-values (a b) (remainder (+ a b) 10007))
(de multiply-values (a b) (remainder (* a b) 10007))

(putprop 'sum 'rule 'derive-sum)
(putprop 'product 'rule 'derive-product)
(putprop 'sum 'action 'add-values)
(putprop 'product 'action 'multiply-values)

(de value-of (e)
  (cond ((numberp e) e)
        ((atom e) (getprop e 'value))
        (t (funcall (getprop (car e) 'action) (value-of (cadr e)) (value-of (caddr e))))))

(de main (n)
  (putprop 'y 'value 7)
  (for i from 1 to n sum
    (progn
      (putprop 'x 'value (remainder i 100))
      (value-of (derive (derive (derive
        '(product (sum (product x x) y) (product (sum x 3) (sum (product y x) 5))))))))))

(print (main (read)))
