// Package randomlisp writes seeded Lisp programs that end, and that mix the
// compiler's fast paths with all that can break their assumptions.
package randomlisp

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// In a form, each of these letters after a # stands for a random part:
// Number, List, Test, Any, Variable, Constant, Function, Index, Unary, Binary and Relation.
var parts = map[byte][]string{
	'N': {
		"(#B #N #N)", "(#B #N #N)", "(#B #V #C)", "(#B #V #V)", "(#U #N)", "(+ #N #N #N)", "(* #N #C)",
		"(* (bounded #N) (bounded #N))", "(+ (* #C (bounded #V)) (/ #V 3.0))", "(sqrt (abs #N))", "(lsh #N #I)", "(rsh #N #I)",
		"(if #T #N #N)", "(cond (#T #N) (#T #N) (t #N))", "(selectq #I (1 #N) ((2 3) #N) #N)", "(or (and #T #N) #N)",
		"(setq #V #N)", "(progn (setq #V #N) #N)", "(prog1 #V (add #V #N))", "(+ #V (setq #V #N) #V)",
		"(let ((#V #N)) #N)", "(let ((a #N) (x #N)) #N)", "(let* ((y #N) (b #N)) #N)",
		"(for c from 1 to 3 sum (let ((c c)) #N))", "(for i from 1 to #I do (setq #V #N) finally (return #V))",
		"(for a in #L sum (if (numberp a) #N 0))", "(prog ((i 0)) again (if (or (> (add i 1) 2) #T) (return #N)) (go again))",
		"(#F #N #N #N)", "(#F #V #C #V)", "(apply '#F (list #N #N #N))", "(funcall (function #F) #N #N 1)",
		"(funcall (lambda (#V) #N) #N)", "(funcall (closure (lambda (#V) #N)) #N)", "(twice (lambda (b) #N) #N)",
		"(twice (closure (lambda (y) #N)) #N)", "(twice '(lambda (b) (+ b #V)) #N)", "(funcall kept #N)",
		"(progn (setq kept (closure (lambda (n) (setq #V (#B #V n))))) #N)", "(progn (setq kept (lambda (n) (add #V n))) #N)",
		"(fold (lambda (s b) #N) #N #L)", "(fold (function #F) #N (list #V #C))", "(fold '#F #N (list #V #C))",
		"(let ((fn (lambda (y) #N))) (+ (let ((#V #C)) (funcall fn #N)) (twice fn #N)))",
		"(eval '#V)", "(set '#V #N)", "(eval '(setq #V (#B #V #C)))", "(peek '#V)",
		"(car (or (nlsetq #N) '(0)))", "(leave-with (lambda () (if #T (retfrom #N 'leave-with) #N)))",
		"(for v outof (progn (produce #N) (produce #N)) sum (+ v #V))", "(in-copy (lambda () #N))",
		"(elt vector #I)", "(seta vector #I #N)", "(aref grid #I #I)", "(aset #N grid #I #I)", "(add (elt vector #I) #N)",
		"(fetch left of box)", "(replace left of box with #N)", "(putprop 'mark 'weight #N)", "(getprop 'mark 'weight)",
		"(length #L)", "(or (car #L) 0)", "(or (cadr #L) 0)",
	},
	'L': {
		"(list #N #N)", "(cons #N #L)", "(cdr #L)", "(append #L #L)", "(reverse #L)", "(rplaca (list 1 2) #N)",
		"(mapcar (list #V #C) (lambda (c) #N))", "(mapcar (list #V #C) 'add1)", "(subset #L (function (lambda (a) #T)))",
		"(map2car #L (list #V #C) '#F)", "(sort (list #N #V #C) (lambda (a y) (< a y)))",
		"(for i from 1 to 2 collect #N)", "(if #T #L nil)", "(sort (list #N #N #V) '<)",
	},
	'T': {
		"(#R #N #N)", "(#R #V #C)", "(#R #V #V)", "(< #V #N #C)", "(not #T)", "(and #T #T)", "(or #T #T)", "(zerop #A)", "(minusp #N)",
		"(oddp (fix #N))", "(numberp #A)", "(fixp #A)", "(floatp #A)", "(smallp #A)", "(atom #A)", "(litatom #A)", "(listp #A)",
		"(null #A)", "(equal #A #A)", "(eqp #V #V)", "(member #V #L)", "(type? pair #A)",
	},
	'A': {"#N", "#N", "#L", "#T", "'mark", `"text"`, "box", "nil", "t"},
	'V': {"a", "b", "c", "a", "b", "x", "y"},
	'C': {
		"0", "1", "2", "-1", "3", "7", "-8", "10", "64", "1000003", "0.0", ".5", "-2.25", "1e300", "1e-300", "2147483648",
		"4611686018427387903", "-4611686018427387904", "4611686018427387904", "9007199254740993",
	},
	'I': {"1", "2", "3", "(+ 1 (mod (fix #V) 3))"},
	'U': {"add1", "sub1", "minus", "-", "abs", "fix", "float", "iminus"},
	'B': {
		"+", "+", "+", "-", "-", "-", "/", "remainder", "mod", "max", "min", "iplus", "idifference", "iquotient",
		"fplus", "fdifference", "logand", "logxor",
	},
	'R': {"<", ">", "<=", ">=", "=", "ilessp", "fgreaterp", "eqp"},
}

// leaves end the nesting.
var leaves = map[byte][]string{
	'N': {"#V", "#V", "#V", "#C"},
	'L': {"(list #V #C)", "'(1 2.5 3)", "nil"},
	'T': {"(#R #V #V)", "(#R #V #C)"},
}

const prelude = `(datatype pair (left right))
(setq box (create pair left _ 1) vector (array 3 nil 0) grid (make-array '(4 4) :initial-element 1))
(setq a 1 b 2 c 3 x 4 y 5 kept 'add1)
(putprop 'mark 'weight 1)
(de bounded (n) (max -1e15 (min n 4000000000)))
(de twice (fn n) (funcall fn (funcall fn n)))
(de fold (fn c list) (if list (fold fn (funcall fn c (car list) 1) (cdr list)) c))
(de peek (name) (eval name))
(de leave-with (fn) (funcall fn))
(de in-copy (fn) (incontext (newcontext) (funcall fn)))
(de f0 (a b c) (+ a b))
`

const functions = 7

type writer struct {
	strings.Builder
	random *rand.Rand
	// forms is this program's share of the numbers' forms: one that it lacks leaves the compiler an assumption.
	forms []string
	level int // a function calls only earlier ones
}

func (w *writer) expand(form string, depth int) {
	for i := 0; i < len(form); i++ {
		if form[i] != '#' {
			w.WriteByte(form[i])
			continue
		}
		i++
		choices := parts[form[i]]
		switch {
		case form[i] == 'F':
			choices = []string{fmt.Sprint("f", w.random.IntN(w.level))}
		case leaves[form[i]] != nil && (depth <= 0 || w.random.IntN(6) == 0):
			choices = leaves[form[i]]
		case form[i] == 'N':
			choices = w.forms
		}
		w.expand(choices[w.random.IntN(len(choices))], depth-1)
	}
}

func (w *writer) definition(level int) {
	w.level = level
	w.expand(fmt.Sprintf("(de f%d (a b c)\n  #N\n  #N)\n", level), 3)
}

// Program returns the program for a seed.
func Program(seed uint64) string {
	w := &writer{random: rand.New(rand.NewPCG(seed, 0))}
	for i, form := range parts['N'] {
		if i < 5 || w.random.IntN(3) == 0 {
			w.forms = append(w.forms, form)
		}
	}
	w.WriteString(prelude)
	if seed%2 == 0 {
		w.WriteString("(seterrorfn 'divide '(lambda (culprit) 3))\n(seterrorfn 'not-number '(lambda (culprit) (setq a 5)))\n")
	}
	for level := 1; level < functions; level++ {
		w.definition(level)
	}
	w.WriteString("(de main ()\n (for round from 1 to 3 do\n")
	for range 24 {
		if w.random.IntN(8) == 0 {
			w.definition(1 + w.random.IntN(functions-1))
		}
		w.level = functions
		w.expand("  (print (or (nlsetq (let ((x #C)) (list (#F round #C #I) x y (setq y 5)))) (errorn)))\n", 0)
	}
	w.WriteString("))\n(main)\n(print (list a b c x (fetch left of box) (elt vector 1)))\n")
	return w.String()
}
