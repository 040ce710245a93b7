; A program that was written before the library had these names keeps its own meanings.
(de early (x) (when x (list (vector-pop x) (string-trim x))))
(early nil)
(de vector-pop (x) 'function)
(print (let ((string-trim (lambda (x) 'variable))) (early 1)))

(de use (object) (object 1))
(print (use (function add1)))
(setq time-part (closure (lambda (x) 'global)))
(print (time-part 1))

(putprop 'case 'macro '((x) (list 'property x)))
(print (case 1))

(de set-up () (de format (x) 'defined-meanwhile) (df setf (x) x))
(de main () (set-up) (list (format 1) (setf quoted)))
(print (main))

(defmacro ref (x) `(car ,x))
(let ((cell (list 1))) (add (ref cell) 1) (print cell))

(assert '(vector 1 2))
(foreach (vector ?x ?y) (print (list ?x ?y)))

; A variable that holds no function hides nothing.
(let ((keys (object "k" 1))) (print (keys keys)))
