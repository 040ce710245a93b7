;;; A function is expanded early only if that changes nothing. Declaring a record does.
(record pair (left right))
(de redeclare () (record pair (right left)))
(de maybe (really) (when really (redeclare)))
(maybe nil)
(print (fetch left of '(1 2)))
(maybe t)
(print (fetch left of '(1 2)))
