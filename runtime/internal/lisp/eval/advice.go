package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// Advice gives what to add to the message of an error that a person will read.
//
//telos:builtin %ADVICE
func Advice(code, culprit Value) Value { return data.NewString(advice(code, culprit)) }

func advice(code, culprit Value) string {
	kind := Princ(code)
	if !guest.Is[*object.Symbol](culprit) || kind != "UNDEFINED" && kind != "UNBOUND" {
		return ""
	}
	name := object.SymbolOf(culprit).Name
	if ours := ourWordFor(name); ours != "" {
		return "; this Lisp is in the Interlisp line, and has " + ours
	}
	var best *object.Symbol
	for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
		guest.Charge(1)
		known := kind == "UNDEFINED" && IsFunction(s) || kind == "UNBOUND" && isVariable(s)
		if known && s.Name != name && nearlySame(name, s.Name) && (best == nil || likelierThan(s, best)) {
			best = s
		}
	}
	if best == nil {
		return ""
	}
	return "; did you mean " + frames.Show(best.Value()) + "?"
}

func IsPublic(s *object.Symbol) bool { return s.Name != "" && s.Name[0] != '%' && s.Name[0] != '$' }

func IsFunction(s *object.Symbol) bool {
	return IsPublic(s) && s.Fn != nil && s.Fn.Kind != object.KindUndefined
}

func isVariable(s *object.Symbol) bool { return IsPublic(s) && (s.Bound || s.TopValue() != Unbound) }

// likelierThan prefers the user's own names, and then goes by the alphabet.
func likelierThan(s *object.Symbol, other *object.Symbol) bool {
	if (s.Library == nil) != (other.Library == nil) {
		return s.Library == nil
	}
	return s.Name < other.Name
}

func sameLetter(a, b byte) bool { return a == b || a^b == 0x20 && (a|0x20)-'a' < 26 }

// nearlySame ignores case, and in all but the shortest names allows one letter
// added, dropped or changed, or two swapped.
func nearlySame(a, b string) bool {
	shorter, head, tail := min(len(a), len(b)), 0, 0
	for head < shorter && sameLetter(a[head], b[head]) {
		head++
	}
	for head+tail < shorter && sameLetter(a[len(a)-1-tail], b[len(b)-1-tail]) {
		tail++
	}
	switch differing := max(len(a), len(b)) - head - tail; {
	case differing == 2 && len(a) == len(b):
		return sameLetter(a[head], b[head+1]) && sameLetter(a[head+1], b[head]) && shorter > 2
	case differing == 1:
		return len(a) > 2
	default:
		return differing == 0
	}
}

// ourWordFor knows some of the commonest names in Scheme and Common Lisp.
func ourWordFor(name string) string {
	switch name {
	case "DEFINE":
		return "DE and SETQ"
	case "SET!", "DEFVAR", "DEFPARAMETER":
		return "SETQ and SETF"
	case "INCF", "DECF", "1+", "1-":
		return "ADD, ADD1 and SUB1"
	case "DISPLAY", "NEWLINE", "WRITE", "WRITE-LINE":
		return "FORMAT, PRINTOUT, PRIN1 and TERPRI"
	case "LOOP", "DOLIST", "DOTIMES", "FOR-EACH":
		return "(FOR X IN list DO …) and (FOR I FROM 1 TO n DO …)"
	case "BEGIN":
		return "PROGN"
	case "NULL?", "PAIR?", "CONSP", "EQ?", "EQL", "EQUAL?":
		return "NULL, LISTP, EQ, EQP and EQUAL"
	case "#T", "#F", "ELSE":
		return "T and NIL"
	}
	return ""
}
