package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A function joins its caller's batch before its first call only if expanding it
// early cannot be noticed, so only if the user's macros in it just build forms.

// A macro's GENSYM has a count of its own, which keeps the program's the same
// whenever the macro runs.
var macroGensyms = int64(firstMacroGensym)

const firstMacroGensym = 1_000_000_000

func BootPure() {
	for _, name := range []string{
		"CAR", "CDR", "CAAR", "CADR", "CDAR", "CDDR", "CAADR", "CADAR", "CADDR", "CDADR", "CDDDR", "CADDDR", "CDDDDR",
		"CONS", "LIST", "MKLIST", "APPEND", "APPEND/2", "NCONC", "NCONC/2", "NCONC1", "RPLACD", "REVERSE", "LAST", "NTH",
		"LENGTH", "MEMB", "MEMBER", "ASSOC", "SUBST", "SUBLIS", "SUBPAIR", "EQ", "NEQ", "EQUAL", "NULL", "ATOM", "LITATOM",
		"LISTP", "NLISTP", "NUMBERP", "FIXP", "STRINGP", "ZEROP", "PLUS", "DIFFERENCE", "-", "TIMES", "ADD1", "SUB1",
		"LESSP", "GREATERP", "LEQ", "GEQ", "=", "GENSYM", "PACK", "PACK*", "CONCAT", "MKSTRING", "ERROR",
		"%ELEMENTS",
	} {
		object.InternSymbol(name).Library.Pure = true
	}
}

// isPureFunction reports whether a call of f, a macro's expander or what that calls, depends only on its arguments.
func isPureFunction(f *object.Function) bool {
	switch {
	case f.Kind == object.KindBuiltin:
		return f.Pure
	case f.Is(lispcode.Library):
		return f.Is(lispcode.Mapping)
	case f.Kind != object.KindLambda:
		return false
	case f.Examined:
		return f.Body != nil // it calls itself, or else is a macro that uses itself
	}
	if f.Examined = true; f.Body == nil {
		ExpandFunction(f, true)
	}
	pure := f.Body != nil && isPureNode(f.Body)
	f.Examined = false
	return pure
}

// isPureNode is for a row of nodes.
func isPureNode(n *object.Node) bool {
	for ; n != nil; n = n.Next {
		callee := n.Function
		switch n.Kind {
		case lispcode.Free, lispcode.SetFree, lispcode.Apply:
			return false
		case lispcode.Call:
			callee = guest.As[*object.Symbol](n.Value).Fn
		case lispcode.Known:
			// A mapping function's function must be in the text.
			if n.First == nil || n.First.Next == nil || n.First.Next.Kind != lispcode.Closure {
				return false
			}
		}
		if callee != nil && !isPureFunction(callee) || !isPureNode(n.First) || !isPureNode(n.Body) {
			return false
		}
	}
	return true
}

var Gensyms int64
