package walk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/lisptext"
	"github.com/telos/telos/internal/sexpr"
)

// A function is a function or a macro, of the program's or the library's.
type function struct {
	*analysis.Object
	// A call should have from least to most arguments.
	least, most int
	parameters  []string // of one of the library's
}

const unlimited = 1 << 30

// A call is one whose function neither the program's text nor the library defines.
type call struct {
	analysis.Span
	name string
}

// findDefinitions looks everywhere, since a definition may follow its uses, or lie in a form that data holds.
func (w *walker) findDefinitions(nodes []*node) {
	for _, n := range nodes {
		switch head := n.Head(); head {
		case "DE", "DEFUN":
			w.define(n, n.At(1), analysis.Function, n.At(2))
		case "DF", "DM", "DEFMACRO":
			w.define(n, n.At(1), analysis.Macro, n.At(2))
		case "DEFINEQ":
			for _, entry := range n.Operands() {
				w.defineAs(entry, entry.At(0), entry.At(1))
			}
		case "PUTD":
			w.defineAs(n, quoted(n.At(1)), quoted(n.At(2)))
		case "MOVD", "MOVD?":
			w.defineAs(n, quoted(n.At(2)), nil)
		case "PUTPROPS", "PUTPROP", "PUT":
			if name := n.At(1); slices.ContainsFunc(n.Items, namesMacro) {
				if head != "PUTPROPS" {
					name = quoted(name)
				}
				w.defineAs(n, name, nil)
			}
		case "LOAD", "FILESLOAD":
			w.loads = true
		}
		w.findDefinitions(n.Items)
	}
}

func namesMacro(n *node) bool { return strings.HasSuffix(n.Symbol()+quoted(n).Symbol(), "MACRO") }

// quoted returns X of 'X, or nil.
func quoted(n *node) *node {
	if n.Head() == "QUOTE" && len(n.Operands()) == 1 {
		return n.Operands()[0]
	}
	return nil
}

// defineAs takes a definition that is not a LAMBDA expression for a macro's.
func (w *walker) defineAs(whole, name, definition *node) {
	if definition.Head() == "LAMBDA" {
		w.define(whole, name, analysis.Function, definition.At(1))
	} else {
		w.define(whole, name, analysis.Macro, nil)
	}
}

func (w *walker) define(whole, name *node, kind analysis.Kind, parameters *node) {
	if name.Symbol() == "" {
		w.computesNames = true
		return
	}
	f := &function{most: unlimited, Object: &analysis.Object{
		Name: w.text(name), Kind: kind, Defined: w.span(name), Extent: w.span(whole), Signature: w.signature(name, parameters),
	}}
	if kind == analysis.Function && !w.saved && (parameters.IsList() || parameters.Symbol() == "NIL") {
		f.least, f.most = arity(parameters, whole)
	}
	if old := w.functions[name.Word]; old != nil {
		old.least, old.most = min(old.least, f.least), max(old.most, f.most)
		if f.Family = old.Object; kind == analysis.Macro {
			old.Kind = kind
		}
	} else {
		w.functions[name.Word], w.info.Provides = f, append(w.info.Provides, name.Word)
	}
	w.info.Routines = append(w.info.Routines, w.info.Define(f.Object).Extent)
}

func (w *walker) signature(name, parameters *node) string {
	words := []string{w.text(name)}
	if parameters.IsList() {
		for _, p := range parameters.Items {
			words = append(words, w.text(p))
		}
	} else if parameters != nil && parameters.Symbol() != "NIL" {
		words = append(words, ".", w.text(parameters))
	}
	return "(" + strings.Join(words, " ") + ")"
}

// arity lets a call leave out the last parameters, which are then NIL, if the definition shows that it expects that.
func arity(parameters, definition *node) (least, most int) {
	optional := false
	for _, p := range parameters.Items {
		switch name := p.Symbol(); name {
		case ".", "&REST", "&BODY", "&KEY":
			return least, unlimited
		case "&OPTIONAL":
			optional = true
		default:
			if most++; !optional && !mayBeNil(name, definition) {
				least = most
			}
		}
	}
	return least, most
}

// mayBeNil reports whether some form within n tests a variable, sets it, or builds a list on it.
func mayBeNil(name string, n *node) bool {
	is := func(n *node) bool { return n.Symbol() == name }
	switch n.Head() {
	case "IF", "WHEN", "UNLESS", "NULL", "NOT", "SETQ", "PUSH":
		if is(n.At(1)) {
			return true
		}
	case "AND", "OR":
		if slices.ContainsFunc(n.Operands(), is) {
			return true
		}
	case "CONS":
		if is(n.At(2)) {
			return true
		}
	case "COND":
		if slices.ContainsFunc(n.Operands(), func(clause *node) bool { return is(clause.At(0)) }) {
			return true
		}
	}
	return slices.ContainsFunc(n.Items, func(item *node) bool { return mayBeNil(name, item) })
}

// libraryFunction returns what a name means in the file's dialect, or nil.
func (w *walker) libraryFunction(name string) *function {
	if f := library().functions["INTERLISP:"+name]; f != nil && w.saved {
		return f
	}
	if w.saved { // it writes the words of CLISP in lower case
		name = strings.ToUpper(name)
	}
	return library().functions[name]
}

// useFunction records a name in the place of a function, and returns what it stands for, if that is known.
func (w *walker) useFunction(name *node) (f *function, own bool) {
	if f, own = w.functions[name.Word]; !own && !w.externals[strings.ToUpper(name.Word)] {
		if f = w.libraryFunction(name.Word); f == nil && !w.unsure && !strings.HasPrefix(name.Word, "%") {
			w.calls = append(w.calls, call{w.span(name), name.Word})
		}
	}
	if f != nil {
		w.info.Use(w.span(name), f.Object)
	}
	return f, own
}

// application walks a list that starts with a symbol.
func (w *walker) application(n *node, head string) {
	name := n.Items[0]
	if w.functions[head] == nil && !w.externals[head] && (lisptext.StartsLoop(name) || w.saved && head == "if") {
		w.step(n)
		w.special(n, strings.ToUpper(head))
		return
	}
	if b := w.scope.find(head); b != nil && w.functions[head] == nil && w.libraryFunction(head) == nil {
		w.useVariable(name, false)
		w.step(n)
		w.forms(n.Operands())
		return
	}
	f, own := w.useFunction(name)
	switch {
	case f == nil && w.externals[head]:
		w.step(n)
		w.forms(n.Operands())
	case f == nil:
		w.step(n)
		w.guess(n.Operands())
	case f.Kind == analysis.Macro && own:
		w.step(n)
		w.data(n.Operands()...)
		w.guess(n.Operands())
	case f.Kind == analysis.Macro:
		w.special(n, f.Name)
	default:
		w.step(n)
		w.countArguments(n, f)
		w.arguments(n, f)
	}
	if w.unsure {
		w.mentioned[head] = true
	}
}

func (w *walker) countArguments(n *node, f *function) {
	given := len(n.Operands())
	if w.saved || given >= f.least && given <= f.most {
		return
	}
	bound, expected := "", f.least
	if given > f.most {
		expected = f.most
	}
	if f.least != f.most {
		bound = map[bool]string{true: "at most ", false: "at least "}[given > f.most]
	}
	noun := fmt.Sprint(expected, " arguments")
	if expected == 1 {
		noun = "1 argument"
	}
	w.warn(n, "%s takes %s%s, not %d: %s", n.Head(), bound, noun, given, f.Signature)
}

// arguments knows by the names of the library's parameters which quoted arguments are functions, forms or variables.
func (w *walker) arguments(n *node, f *function) {
	for i, argument := range n.Operands() {
		x, parameter := quoted(argument), ""
		if i < len(f.parameters) {
			parameter = f.parameters[i]
		}
		switch {
		case x != nil && parameter == "FN" && (x.Symbol() != "" && x.Word != "NIL" && x.Word != "T" || x.Head() == "LAMBDA"):
			w.function(x)
		case x != nil && parameter == "FORM":
			w.data(x)
			w.guess([]*node{x})
		default:
			w.form(argument)
		}
	}
}

// function walks what FUNCTION takes: a name, or a LAMBDA expression.
func (w *walker) function(n *node) {
	switch {
	case n == nil:
	case n.Token != sexpr.Symbol:
		w.form(n)
	case w.scope.find(n.Word) != nil && w.functions[n.Word] == nil:
		w.useVariable(n, false)
	default:
		w.useFunction(n)
	}
}

// resolveCalls warns of the functions that nothing can define. A variable that holds a function may be called too.
func (w *walker) resolveCalls() {
	for _, c := range w.calls {
		if w.variables.isBound(c.name) {
			w.variables.guessed = append(w.variables.guessed, mention(c))
		} else if !w.loads && (!w.computesNames || !w.mentioned[c.name]) {
			w.info.Needs = append(w.info.Needs, c.name)
			w.info.Warnings.Add(c.Pos(), "undefined function: %s%s", c.name, suggest(c.name, w.functions, library().functions))
		}
	}
}
