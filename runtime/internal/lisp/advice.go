package lisp

import "github.com/telos/telos/internal/guest"

// Advice gives what to add to the message of an error that a person will read.
//
//telos:builtin %ADVICE
func Advice(code, culprit Value) Value { return NewString(advice(code, culprit)) }

func advice(code, culprit Value) string {
	kind := Princ(code)
	if !guest.Is[*Symbol](culprit) || kind != "UNDEFINED" && kind != "UNBOUND" {
		return ""
	}
	name := SymbolOf(culprit).Name
	if ours := ourWordFor(name); ours != "" {
		return "; this Lisp is in the Interlisp line, and has " + ours
	}
	var best *Symbol
	for s := nextSymbol(nil); s != nil; s = nextSymbol(s) {
		guest.Charge(1)
		known := kind == "UNDEFINED" && s.isFunction() || kind == "UNBOUND" && s.isVariable()
		if known && s.Name != name && nearlySame(name, s.Name) && (best == nil || s.likelierThan(best)) {
			best = s
		}
	}
	if best == nil {
		return ""
	}
	return "; did you mean " + Show(best.Value()) + "?"
}

func (s *Symbol) isPublic() bool { return s.Name != "" && s.Name[0] != '%' && s.Name[0] != '$' }

func (s *Symbol) isFunction() bool { return s.isPublic() && s.Fn != nil && s.Fn.kind != kindUndefined }

func (s *Symbol) isVariable() bool { return s.isPublic() && (s.bound || s.topValue() != Unbound) }

// likelierThan prefers the user's own names, and then goes by the alphabet.
func (s *Symbol) likelierThan(other *Symbol) bool {
	if (s.library == nil) != (other.library == nil) {
		return s.library == nil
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

// refuseIfForeign blames the operator of (DOLIST (X L) …) before its operands can fail.
func (s *Symbol) refuseIfForeign() {
	if s.function().kind == kindUndefined && ourWordFor(s.Name) != "" && !s.isVariable() &&
		s.property(symMacro) == Nil && goNameOf(s) == Nil {
		raiseToRetry("UNDEFINED", "undefined function", s.Value())
	}
}

// ourWordFor knows some of the commonest names in Scheme and Common Lisp.
func ourWordFor(name string) string {
	switch name {
	case "DEFINE":
		return "DE and SETQ"
	case "SETF", "SET!", "DEFVAR", "DEFPARAMETER":
		return "SETQ, RPLACA, SETA and REPLACE"
	case "INCF", "DECF", "1+", "1-":
		return "ADD, ADD1 and SUB1"
	case "FORMAT", "DISPLAY", "NEWLINE", "WRITE", "WRITE-LINE":
		return "PRINTOUT, PRIN1 and TERPRI"
	case "LOOP", "DOLIST", "DOTIMES", "FOR-EACH":
		return "(FOR X IN list DO …) and (FOR I FROM 1 TO n DO …)"
	case "CASE":
		return "SELECTQ"
	case "BEGIN":
		return "PROGN"
	case "NULL?", "PAIR?", "CONSP", "EQ?", "EQL", "EQUAL?":
		return "NULL, LISTP, EQ, EQP and EQUAL"
	case "#T", "#F", "ELSE":
		return "T and NIL"
	}
	return ""
}

// Apropos lists the functions and variables whose names hold a text, in any case.
//
//telos:builtin APROPOS
//telos:calls
func Apropos(text Value) Value {
	wanted, names := NewString(changeCase(Princ(text), 'a')), Nil
	for s := nextSymbol(nil); s != nil; s = nextSymbol(s) {
		variant := len(s.Name) > 2 && s.Name[len(s.Name)-2] == '/' && s.library != nil
		if (s.isFunction() || s.isPublic() && s.topValue() != Unbound) && !variant &&
			Strpos(wanted, NewString(changeCase(s.Name, 'a')), Nil) != Nil {
			names = guest.Cons(s.Value(), names)
		}
	}
	return CallLibrary("SORT", list1(names))
}
