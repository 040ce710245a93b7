package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// A function joins its caller's batch before its first call only if expanding it
// early cannot be noticed, so only if the user's macros in it just build forms.

// A macro's GENSYM has a count of its own, which keeps the program's the same
// whenever the macro runs.
var macroGensyms = int64(firstMacroGensym)

const firstMacroGensym = 1_000_000_000

func bootPure() {
	for _, name := range []string{
		"CAR", "CDR", "CAAR", "CADR", "CDAR", "CDDR", "CAADR", "CADAR", "CADDR", "CDADR", "CDDDR", "CADDDR", "CDDDDR",
		"CONS", "LIST", "MKLIST", "APPEND", "APPEND/2", "NCONC", "NCONC/2", "NCONC1", "RPLACD", "REVERSE", "LAST", "NTH",
		"LENGTH", "MEMB", "MEMBER", "ASSOC", "SUBST", "SUBLIS", "SUBPAIR", "EQ", "NEQ", "EQUAL", "NULL", "ATOM", "LITATOM",
		"LISTP", "NLISTP", "NUMBERP", "FIXP", "STRINGP", "ZEROP", "PLUS", "DIFFERENCE", "-", "TIMES", "ADD1", "SUB1",
		"LESSP", "GREATERP", "LEQ", "GEQ", "=", "GENSYM", "PACK", "PACK*", "CONCAT", "MKSTRING", "ERROR",
	} {
		intern(name).library.pure = true
	}
}

// isPure reports whether a call of f, a macro's expander or what that calls, depends only on its arguments.
func (f *Function) isPure() bool {
	switch {
	case f.kind == kindBuiltin:
		return f.pure
	case f.is(lispcode.Library):
		return f.is(lispcode.Mapping)
	case f.kind != kindLambda:
		return false
	case f.examined:
		return f.body != nil // it calls itself, or else is a macro that uses itself
	}
	if f.examined = true; f.body == nil {
		expandFunction(f, true)
	}
	pure := f.body != nil && f.body.isPure()
	f.examined = false
	return pure
}

// isPure is for a row of nodes.
func (n *Node) isPure() bool {
	for ; n != nil; n = n.next {
		callee := n.function
		switch n.kind {
		case lispcode.Free, lispcode.SetFree, lispcode.Apply:
			return false
		case lispcode.Call:
			callee = guest.As[*Symbol](n.value).Fn
		case lispcode.Known:
			// A mapping function's function must be in the text.
			if n.first == nil || n.first.next == nil || n.first.next.kind != lispcode.Closure {
				return false
			}
		}
		if callee != nil && !callee.isPure() || !n.first.isPure() || !n.body.isPure() {
			return false
		}
	}
	return true
}
