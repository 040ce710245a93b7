package walk

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
)

// A binding is a variable in scope, and through outer the rest.
type binding struct {
	name   string
	object *analysis.Object
	outer  *binding
}

func (b *binding) find(name string) *binding {
	for b != nil && b.name != name {
		b = b.outer
	}
	return b
}

// A mention is a variable that no text around it binds.
type mention struct {
	analysis.Span
	name string
}

// variables holds what is needed to resolve free variables once all the files are walked.
type variables struct {
	globals map[string]*analysis.Object   // those that some form sets while they are free
	dynamic map[string][]*analysis.Object // the bindings that other functions can see
	hidden  map[string][]*analysis.Object // those of lexical files
	special map[string]bool               // named in SPECVARS
	// free are in forms, and guessed in what may be forms.
	free, guessed []mention
}

func newVariables() variables {
	return variables{
		globals: map[string]*analysis.Object{}, special: map[string]bool{},
		dynamic: map[string][]*analysis.Object{}, hidden: map[string][]*analysis.Object{},
	}
}

// bindings returns those that a free variable may find.
func (v *variables) bindings(name string) []*analysis.Object {
	if v.special[name] {
		return slices.Concat(v.dynamic[name], v.hidden[name])
	}
	return v.dynamic[name]
}

func (v *variables) isBound(name string) bool {
	return v.globals[name] != nil || len(v.bindings(name)) > 0
}

func (w *walker) mention(n *node) mention { return mention{w.span(n), n.Word} }

func isConstant(name string) bool {
	return name == "NIL" || name == "T" || strings.HasPrefix(name, ":")
}

// isImplicit reports whether the library may bind a name: in a pattern, in a loop, or for its own use.
func isImplicit(name string) bool {
	return strings.HasPrefix(name, "?") || strings.HasPrefix(name, "$$") || strings.HasPrefix(name, "%") ||
		slices.Contains([]string{"RPTN", "DATUM", "ERRORMESS"}, name)
}

// isVariable warns unless n can be bound or set.
func (w *walker) isVariable(n *node) bool {
	ok := n.Symbol() != "" && !isConstant(n.Word)
	if !ok {
		w.warn(n, "%s is not a variable", w.text(n))
	}
	return ok
}

// bind adds a variable to the scope, which the caller restores. It is visible within a form.
func (w *walker) bind(name, within *node) {
	if !w.isVariable(name) {
		return
	}
	o := w.info.Define(&analysis.Object{Name: w.text(name), Kind: analysis.Variable, Defined: w.span(name), Scope: w.span(within)})
	w.scope = &binding{name.Word, o, w.scope}
	if w.lexical {
		w.variables.hidden[name.Word] = append(w.variables.hidden[name.Word], o)
	} else {
		w.variables.dynamic[name.Word] = append(w.variables.dynamic[name.Word], o)
	}
}

func (w *walker) restore(scope *binding) { w.scope = scope }

// useVariable records a variable that is read, or set.
func (w *walker) useVariable(n *node, set bool) {
	v := &w.variables
	switch b := w.scope.find(n.Word); {
	case b != nil:
		w.info.Use(w.span(n), b.object)
	case isConstant(n.Word) || isImplicit(n.Word):
	case set && v.globals[n.Word] == nil && library().variables[n.Word] == nil:
		v.globals[n.Word] = w.info.Define(&analysis.Object{Name: w.text(n), Kind: analysis.Variable, Defined: w.span(n)})
		v.guessed, w.info.Provides = append(v.guessed, w.mention(n)), append(w.info.Provides, n.Word)
	case w.unsure:
		w.mentioned[n.Word] = true
		v.guessed = append(v.guessed, w.mention(n))
	default:
		v.free = append(v.free, w.mention(n))
	}
}

// set records the variable of a form that sets one. If that is the first, the form is its definition.
func (w *walker) set(name, form *node) {
	if name == nil || !w.isVariable(name) {
		return
	}
	w.useVariable(name, true)
	if o := w.variables.globals[name.Word]; o != nil && o.Defined == w.span(name) {
		o.Extent = w.span(form)
	}
}

// resolveVariables makes one family of a free variable and all the bindings that it may find.
func (w *walker) resolveVariables() {
	v := &w.variables
	resolved := map[string]*analysis.Object{}
	for i, m := range slices.Concat(v.free, v.guessed) {
		o, known := resolved[m.name]
		if !known {
			o = w.freeVariable(m.name, i < len(v.free))
			resolved[m.name] = o
		}
		if o != nil {
			w.info.Use(m.Span, o)
		} else if i < len(v.free) && !w.mentioned[m.name] && !w.loads {
			w.info.Needs = append(w.info.Needs, m.name)
			w.info.Warnings.Add(m.Pos(), "nothing binds or sets the variable %s%s", m.name, w.adviceFor(m.name))
		}
	}
}

// freeVariable returns what a name stands for, or nil. One that is only guessed to be a variable must be global.
func (w *walker) freeVariable(name string, sure bool) *analysis.Object {
	o, bindings := w.variables.globals[name], w.variables.bindings(name)
	if o == nil {
		o = library().variables[name]
	}
	if o == nil && sure && len(bindings) > 0 {
		o = bindings[0]
	}
	for _, b := range bindings {
		b.Family = o
	}
	return o
}

func (w *walker) adviceFor(name string) string {
	switch {
	case len(w.variables.hidden[name]) > 0:
		return "; a lexical file's variables are seen only in their own text, unless SPECVARS names them"
	case w.functions[name] != nil || library().functions[name] != nil:
		return "; for the function, write '" + name
	}
	if advice := suggest(name, w.variables.globals, w.variables.dynamic); advice != "" {
		return advice
	}
	return suggest(name, w.variables.hidden, library().variables)
}
