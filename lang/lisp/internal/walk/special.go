package walk

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/lisptext"
	"github.com/telos/telos/internal/sexpr"
)

// ofForms are the library's special forms and macros whose operands are all forms, or places.
var ofForms = strings.Fields(`AND OR PROGN PROG1 PROG2 WHEN UNLESS RETURN RPTQ FRPTQ PUSH PUSHNEW POP ADD CHANGE SETF ARG SETARG
	NLSETQ ERSETQ INCONTEXT FOREACH GENERATOR POSSIBILITIES COROUTINE TRYNEXT CATCH THROW UNWIND-PROTECT ONCE ALL-VALUES
	CHECK CHECK-EQUAL TIME`)

// special walks one of the library's special forms or macros.
func (w *walker) special(n *node, name string) {
	operands := n.Operands()
	if !slices.Contains([]string{"QUOTE", "DE", "DEFUN", "DF", "DM", "DEFMACRO", "DEFTEST", "LEXICAL"}, name) && !lisptext.StartsLoop(n.At(0)) {
		w.step(n)
	}
	switch name {
	case "QUOTE":
		if len(operands) != 1 && !w.saved {
			w.warn(n, "QUOTE takes one operand")
		}
		w.data(operands...)
	case "BQUOTE":
		w.template(n, 0)
	case "FUNCTION", "INTERLISP:FUNCTION", "CLOSURE":
		if len(operands) > 0 {
			w.function(operands[0])
		}
	case "LAMBDA", "NLAMBDA":
		w.lambda(n, operands)
	case "DE", "DEFUN", "DF", "DM", "DEFMACRO", "DEFTEST":
		w.definition(n, name)
	case "DEFINEQ":
		for _, entry := range operands {
			w.form(entry.At(1))
		}
	case "LET", "LET*", "PROG", "PROG*":
		w.let(n, name)
	case "SETQ", "/SETQ", "RPAQ", "RPAQ?", "SETQQ", "RPAQQ", "ADDTOVAR":
		w.assignment(n, name)
	case "IF":
		w.conditional(n)
	case "COND":
		w.clauses(operands, name)
	case "CASE", "SELECTQ":
		w.selection(n, name)
	case "SPECVARS":
		for _, variable := range operands {
			w.variables.special[variable.Symbol()] = true
			w.guess([]*node{variable})
		}
	case "PRINTOUT", "INTERLISP:PRINTOUT":
		w.forms(slices.DeleteFunc(slices.Clone(operands), func(item *node) bool { return strings.IndexAny(item.Symbol(), ".,#") == 0 }))
	case "FETCH", "FFETCH", "REPLACE", "FREPLACE", "TYPE?":
		w.forms(slices.DeleteFunc(slices.Clone(operands[min(1, len(operands)):]), func(item *node) bool {
			return slices.Contains([]string{"OF", "WITH"}, strings.ToUpper(item.Symbol()))
		}))
	case "GO", "DECLARE", "INTERLISP:*", "LEXICAL":
	default:
		switch {
		case lisptext.StartsLoop(n.At(0)):
			w.loop(n)
		case slices.Contains(ofForms, name):
			w.forms(operands)
		default:
			w.guess(operands)
		}
	}
}

func (w *walker) definition(n *node, head string) {
	name := n.At(1)
	switch {
	case name.Symbol() == "" || isConstant(name.Word):
		w.warn(n, "%s needs a name first, as in (%[1]s name (x y) form…)", head)
		w.guess(n.Operands())
	case head == "DEFTEST":
		w.info.Define(&analysis.Object{Name: name.Word, Kind: analysis.Test, Defined: w.span(name), Extent: w.span(n)})
		w.info.Routines = append(w.info.Routines, w.span(n))
		w.forms(n.Items[2:])
	default:
		w.lambda(n, n.Items[2:])
	}
}

// lambda walks parameters and then a body.
func (w *walker) lambda(whole *node, parts []*node) {
	if len(parts) == 0 {
		w.warn(whole, "%s needs a list of parameters", whole.Head())
		return
	}
	defer w.restore(w.scope)
	w.parameters(parts[0], whole, whole.Head() == "DEFMACRO")
	w.forms(parts[1:])
}

// parameters binds a list of them, or one for all the arguments. In a macro's pattern, lists may nest.
func (w *walker) parameters(n, within *node, pattern bool) {
	if !n.IsList() {
		if n.Symbol() != "NIL" {
			w.bind(n, within)
		}
		return
	}
	optional := false
	for _, p := range n.Items {
		switch name := p.Symbol(); {
		case name == "." || strings.HasPrefix(name, "&"):
			optional = true
		case p.IsList() && optional && len(p.Items) > 0:
			w.form(p.At(1))
			w.bind(p.Items[0], within)
		case p.IsList() && pattern:
			w.parameters(p, within, true)
		default:
			w.bind(p, within)
		}
	}
}

func (w *walker) let(n *node, head string) {
	bindings := n.At(1)
	if !bindings.IsList() && bindings.Symbol() != "NIL" {
		w.warn(n, "%s needs a list of variables first, as in (%[1]s ((x 1) y) form…)", head)
		w.data(n)
		w.guess(n.Operands())
		return
	}
	defer w.restore(w.scope)
	var later []*node
	for i, b := range bindings.Items {
		name := b
		switch {
		case b.IsList() && len(b.Items) > 0:
			if name = b.Items[0]; len(b.Items) > 2 && !w.saved {
				w.warn(b, "a binding is (variable value), but this has %d items; is a bracket missing?", len(b.Items))
			}
			w.forms(b.Items[1:])
		case b.Symbol() == "" && i > 0 && bindings.Items[i-1].Symbol() != "":
			w.warn(b, "%s is not a variable; write (%s ((%s %[1]s)) …)", w.text(b), head, w.text(bindings.Items[i-1]))
			continue
		}
		if strings.HasSuffix(head, "*") {
			w.bind(name, n)
		} else {
			later = append(later, name)
		}
	}
	for _, name := range later {
		w.bind(name, n)
	}
	for _, form := range n.Items[2:] {
		if label := form.Token != sexpr.Open && strings.HasPrefix(head, "PROG"); !label {
			w.form(form)
		}
	}
}

func (w *walker) assignment(n *node, head string) {
	operands := n.Operands()
	if len(operands) == 0 {
		w.warn(n, "%s needs a variable", head)
		return
	}
	if len(operands) > 2 && head == "SETQ" && !w.saved {
		for pair := range slices.Chunk(operands, 2) {
			if w.set(pair[0], n); len(pair) < 2 {
				w.warn(pair[0], "SETQ has no value for %s", w.text(pair[0]))
			}
			w.forms(pair[1:])
		}
		return
	}
	if w.set(operands[0], n); strings.HasSuffix(head, "QQ") || head == "ADDTOVAR" {
		w.data(operands[1:]...)
	} else {
		w.forms(operands[1:])
	}
}

func (w *walker) conditional(n *node) {
	operands := slices.DeleteFunc(slices.Clone(n.Operands()), lisptext.IfWord)
	if len(operands) == len(n.Operands()) && (len(operands) < 2 || len(operands) > 3) {
		w.warn(n, "IF takes a test and one or two forms, not %d; for more, use PROGN, or THEN and ELSE", max(len(operands)-1, 0))
	}
	w.forms(operands)
}

// clauses walks those of a COND, which start with a test, or of a CASE, which start with keys.
func (w *walker) clauses(clauses []*node, head string) {
	for _, clause := range clauses {
		switch {
		case !clause.IsList() || len(clause.Items) == 0:
			w.warn(clause, "%s is not a clause of %s, which is a list", w.text(clause), head)
		case head != "COND":
			w.forms(clause.Items[1:])
		case w.saved && clause.Head() == "*":
		default:
			w.forms(clause.Items)
		}
	}
}

func (w *walker) selection(n *node, head string) {
	operands := n.Operands()
	if len(operands) < 2 {
		w.warn(n, "%s needs a key and clauses", head)
		w.forms(operands)
		return
	}
	w.form(operands[0])
	if last := len(operands) - 1; head == "SELECTQ" {
		w.form(operands[last])
		operands = operands[:last]
	}
	w.clauses(operands[1:], head)
}
