; A function is copied for the closures that it is passed, and a FUNCTION that is only
; applied is not built. Each case runs often enough to be compiled, and must not show it.
(defmacro often (form) `(print (for $turn from 1 to 500 bind $v do (setq $v ,form) finally (return $v))))

(de fold (f acc l) (if l (fold f (funcall f acc (car l)) (cdr l)) acc))

; The receiver's ACC and L do not hide the maker's.
(de weigh (acc l) (fold (lambda (sum x) (+ sum (* acc x) (length l))) 0 l))
(often (weigh 10 '(1 2 3)))

; Nor do they from a function that the funarg calls.
(de bonus () extra)
(de twice (f extra) (funcall f (funcall f extra)))
(de reward (extra) (twice (lambda (x) (+ x (bonus))) 100))
(often (reward 1))

; A quoted function does see the receiver's.
(de forfeit (extra) (twice '(lambda (x) (+ x (bonus))) 100))
(often (forfeit 1))

; So does a quoted name, but not a FUNCTION of it; and either follows a redefinition.
(de boost (x) (+ x extra))
(de double (x) (* 2 x))
(de by-names (extra) (list (twice 'boost 100) (twice (function boost) 100) (twice (function double) 1) (mapcar '(1) 'double)))
(often (by-names 1))
(de double (x) (+ x extra))
(often (by-names 2))

; A receiver that looks at its argument, keeps it, or finds it by name gets a funarg.
(de look (f) (funcall f) (car f))
(de hand-back (f) (funcall f) f)
(de by-name (f) (funcall f) (car (eval 'f)))
(de through (g) (funcall g) (look g))
(de maker (n)
  (list (look (lambda () n)) (by-name (lambda () n)) (through (lambda () n))
        (enveval 'n (caddr (hand-back (lambda () 0))))))
(often (maker 7))

; One that is bound by LET, and shares a variable that it assigns.
(de tally (l) (let* ((n 0) (note (lambda (x) (setq n (+ n x))))) (funcall note 100) (mapc l note) n))
(often (tally '(1 2 3)))

; The variable that holds it may be assigned by name, and the new function may use
; free variables, or return from the caller's PROG.
(de depth () level)
(de inner (f level) (funcall f))
(de swapped (new) (let ((f (lambda () 'old))) (set 'f new) (prog () (return (list (inner f 5))))))
(often (list (swapped 'depth) (swapped '(lambda () (return 'out)))))

; A funarg's function may be changed in place.
(de changed (k) (let ((f (lambda () k))) (rplaca (cdr f) '(lambda () (- k))) (funcall f)))
(often (changed 3))

; A mapping function that is under way sees a redefinition.
(de helper (x) (* 2 x))
(de visit (x) (when (eq x 0) (de helper (x) (- x))) (helper x))
(de visit-all (l) (mapcar l (lambda (x) (list (visit x) (helper 1)))))
(often (visit-all '(1 2)))
(print (visit-all '(1 0 2)))

; Steps, comparisons and errors.
(de odds (l) (mapcar l (lambda (x) x) (lambda (l) (cddr l))))
(often (odds '(1 2 3 4 5)))
(de nearest (l to) (sort (copy l) (lambda (a b) (< (abs (- a to)) (abs (- b to))))))
(often (nearest '(1 9 4 6 5) 5))
(de ratio (n) (fold (lambda (a x) (/ a x)) 60 (list 2 n)))
(often (list (ratio 3) (nlsetq (ratio 0))))
