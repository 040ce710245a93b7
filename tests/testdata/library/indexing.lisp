; Indexes into arrays of two dimensions, and into strings that are not ASCII.
(de fill-and-list (a rows columns)
  (for r from 0 to (- rows 1) do
    (for c from 0 to (- columns 1) do (aset (list r c) a r c)))
  (reclaim)
  (for r from 0 to (- rows 1) collect (for c from 0 to (- columns 1) collect (aref a r c))))
(print (fill-and-list (make-array '(2 3)) 2 3))

(de try-each (a places)
  (for p in places do
    (print (or (nlsetq (progn (aset 'x a (car p) (cadr p)) (aref a (car p) (cadr p)))) (cadr (errorn))))))
(try-each (make-array '(2 3)) '((1 2) (2 0) (0 3) (-1 0) (0 -1) (4294967296 0) (0 a)))
(try-each (make-array '(2 2 2)) '((0 0)))
(try-each (make-array 4) '((0 0)))

(setq s "aé€😀zñ")
(print (for i in '(1 2 3 4 5 6 6 5 4 1 6 2 -1 4 3 7) collect (nthchar s i)))
(print (list (substring s 5) (substring s 4 5) (substring s 2 3) (strpos "z" s 3) (strpos "é" s 1)))

; Each step costs the same wherever it is, so this stays within its fuel.
(setq long (concatlist (for i from 1 to 20000 collect "é")))
(print (for i from 1 to 20000 count (= (nthcharcode long i) 233)))
(print (for i from 20000 to 1 by -1 count (strequal (substring long i i) "é")))
