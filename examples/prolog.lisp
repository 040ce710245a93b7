; A small Prolog over SELECT and FAIL, with cut, negation and hypotheticals.
; A clause is (head goal…). A predicate's clauses are a property of its name, so each context has its own.

; A variable is (VARIABLE . value), and is unbound while that value is the tag too.
(setq variable (list 'variable))
(de variablep (x) (and (listp x) (eq (car x) variable)))
(de resolve (x) (if (and (variablep x) (neq (cdr x) variable)) (resolve (cdr x)) x))

; FAIL undoes each binding.
(de unify (a b)
  (let ((a (resolve a)) (b (resolve b)))
    (cond ((eq a b))
          ((variablep a) (/rplacd a b))
          ((variablep b) (/rplacd b a))
          ((and (listp a) (listp b)) (unify (car a) (car b)) (unify (cdr a) (cdr b)))
          ((not (equal a b)) (fail)))))

; Copies a term, with a new variable for each name that starts with ?. The CAR of NAMES lists them.
(de instance (term names)
  (cond ((listp term) (cons (instance (car term) names) (instance (cdr term) names)))
        ((not (and (litatom term) (eq (nthchar term 1) '?))) term)
        ((cdr (assoc term (car names))))
        (t (cdar (push (car names) (cons term (cons variable variable)))))))

(de value-of (term)
  (let ((term (resolve term)))
    (cond ((variablep term) '?)
          ((listp term) (cons (value-of (car term)) (value-of (cdr term))))
          (t term))))

(de clauses-for (name) (getprop name 'clauses))
(de add-clause (clause) (putprop (caar clause) 'clauses (append (clauses-for (caar clause)) (list clause))))
(defmacro <- (&rest clause) `(add-clause ',clause))

; Returns once for each proof of the goals. MARK is where a cut among them cuts back to.
; It recurs, since FAIL does not put back the variable of a loop.
(de prove-all (goals mark)
  (when goals
    (prove (resolve (car goals)) mark)
    (prove-all (cdr goals) mark)))

(de prove (goal mark)
  (selectq (if (listp goal) (car goal) goal)
    (! (cut mark))
    (= (unify (cadr goal) (caddr goal)))
    (is (unify (cadr goal) (eval (value-of (caddr goal)))))
    (test (or (eval (value-of (cadr goal))) (fail)))
    (not (when (all-values (once (prove-all (cdr goal) (choices)))) (fail)))
    ; (ASSUME fact goal…) proves the goals in a context that has the fact too.
    (assume (let ((fact (value-of (cadr goal))))
              (incontext (newcontext)
                (add-clause (list fact))
                (prove-all (cddr goal) (choices)))))   ; pause here
    (let* ((mark (choices))
           (clause (instance (select (clauses-for (car goal))) (list nil))))
      (unify goal (car clause))
      (prove-all (cdr clause) mark))))

; A query is a generator, and so has choice points of its own.
(de ask (template goals)
  (let ((query (instance (cons template goals) (list nil))))
    (generator (all-values (prove-all (cdr query) (choices)) (produce (value-of (car query)))))))

(de answers (query) (bind answer until (eq (setq answer (generate query)) query) collect answer))
(defmacro ?- (template &rest goals) `(print (answers (ask ',template ',goals))))

(<- (append nil ?ys ?ys))
(<- (append (?x . ?xs) ?ys (?x . ?zs)) (append ?xs ?ys ?zs))
(<- (member ?x (?x . ?rest)))
(<- (member ?x (?y . ?rest)) (member ?x ?rest))
(?- (?front ?back) (append ?front ?back (a b)))

; Cut.
(<- (larger ?a ?b ?a) (test (>= ?a ?b)) !)
(<- (larger ?a ?b ?b))
(?- ?most (member (?a ?b) ((3 2) (4 9))) (larger ?a ?b ?most))

; Negation.
(<- (passed ann logic))
(<- (passed ann algebra))
(<- (passed bob logic))
(<- (graduates ?who) (passed ?who logic) (passed ?who algebra))
(?- ?who (member ?who (ann bob cyd)) (not (graduates ?who)))

; Hypotheticals: who would graduate, with one more pass? Nothing is left behind.
(?- (?who ?course)
    (member ?who (bob cyd))
    (member ?course (logic algebra))
    (assume (passed ?who ?course) (graduates ?who)))
(?- ?who (graduates ?who))

; Two queries take turns. The first has no last answer, and the second waits inside its assumption.
(<- (natural 0))
(<- (natural ?n) (natural ?m) (is ?n (+ ?m 1)))
(let ((numbers (ask '?n '((natural ?n))))
      (people (ask '?who '((assume (passed bob algebra) (graduates ?who))))))
  (to 2 do (print (list (generate numbers) (generate people) (length (clauses-for 'passed))))))
