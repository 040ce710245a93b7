// Package walk analyses Lisp source without running it. So it cannot expand a
// program's macros: in their operands it notes the names that it knows, and warns
// of nothing. Nor does it warn of a name that data or a macro might define.
package walk

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/lisptext"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/internal/source"
)

type node = lisptext.Node

// Options say what lies outside the files.
type Options struct {
	Interlisp bool     // every file is Interlisp source
	Externals []string // the names of the embedder's functions
}

type walker struct {
	info      *analysis.Info
	externals map[string]bool
	functions map[string]*function // the program's own
	variables variables
	calls     []call
	// mentioned has the symbols in data and in the operands of macros.
	mentioned map[string]bool
	// What the program does that keeps its text from showing all its names.
	computesNames, loads bool

	file           *source.File
	saved, lexical bool // the file is Interlisp's; it starts with (LEXICAL)
	scope          *binding
	unsure         bool // what is being walked may not be a form
}

// Files returns the analysis of a program, but for the reader's errors.
func Files(files []*source.File, o Options) *analysis.Info {
	w := &walker{
		info: &analysis.Info{Library: library().objects}, externals: map[string]bool{}, functions: map[string]*function{},
		variables: newVariables(), mentioned: map[string]bool{},
	}
	for _, name := range o.Externals {
		w.externals[strings.ToUpper(name)] = true
	}
	parsed := make([]*lisptext.File, len(files))
	enter := func(i int) []*node {
		forms := parsed[i].Forms
		w.file, w.saved = files[i], parsed[i].Table != sexpr.Typed
		w.lexical = len(forms) > 0 && forms[0].Head() == "LEXICAL"
		if stop := slices.IndexFunc(forms, func(n *node) bool { return n.Symbol() == "STOP" }); stop >= 0 {
			return forms[:stop]
		}
		return forms
	}
	for i, f := range files {
		parsed[i] = lisptext.Parse(f.Text, sexpr.TableOf(f.Text, o.Interlisp))
		w.findDefinitions(enter(i))
	}
	for i, f := range files {
		w.forms(enter(i))
		if !w.saved {
			parsed[i].Comments(func(start, end int) {
				w.info.Comments = append(w.info.Comments, analysis.Span{File: f, Start: start, End: end})
			})
		}
	}
	w.resolveCalls()
	w.resolveVariables()
	slices.SortStableFunc(w.info.Warnings, func(a, b *source.Error) int {
		return cmp.Or(slices.Index(files, a.Pos.File)-slices.Index(files, b.Pos.File), a.Pos.Offset-b.Pos.Offset)
	})
	return w.info
}

func (w *walker) span(n *node) analysis.Span {
	return analysis.Span{File: w.file, Start: n.Start, End: n.End}
}

func (w *walker) warn(n *node, format string, args ...any) {
	if !w.unsure {
		w.info.Warnings.Add(w.file.At(n.Start), format, args...)
	}
}

// text returns a node as it is written, on one line.
func (w *walker) text(n *node) string { return strings.Join(strings.Fields(w.span(n).Text()), " ") }

func (w *walker) forms(forms []*node) {
	for _, form := range forms {
		w.form(form)
	}
}

func (w *walker) form(n *node) {
	switch head := n.Head(); {
	case n == nil:
	case n.Token == sexpr.Symbol:
		w.useVariable(n, false)
	case n.Token != sexpr.Open || len(n.Items) == 0:
	case !n.IsList():
		w.special(n, head)
	case n.Dotted:
		w.warn(n, "a form may not have a dot")
		w.guess(n.Items)
	case head != "":
		w.application(n, head)
	case n.Items[0].Token != sexpr.Open:
		w.warn(n, "%s is not a function; a list that is data needs a quote", w.text(n.Items[0]))
		w.guess(n.Items)
	default:
		w.step(n)
		w.forms(n.Items)
	}
}

func (w *walker) step(n *node) {
	if !w.unsure {
		w.info.Steps = append(w.info.Steps, w.file.At(n.Start))
	}
}

// guess walks what may or may not be forms.
func (w *walker) guess(nodes []*node) {
	defer func(was bool) { w.unsure = was }(w.unsure)
	w.unsure = true
	w.forms(nodes)
}

// data notes the symbols in what is not evaluated.
func (w *walker) data(nodes ...*node) {
	for _, n := range nodes {
		if name := n.Symbol(); name != "" {
			w.mentioned[name] = true
		} else if n != nil {
			w.data(n.Items...)
		}
	}
}

// template walks a backquoted form, inside so many backquotes. It is mostly code that a macro builds.
func (w *walker) template(n *node, depth int) {
	switch head := n.Head(); {
	case n.Token == sexpr.Symbol:
		w.mentioned[n.Word] = true
		w.variables.guessed = append(w.variables.guessed, w.mention(n))
		return
	case head == "BQUOTE":
		depth++
	case head == "UNQUOTE" || head == "UNQUOTE-SPLICING":
		if depth--; depth == 0 {
			w.forms(n.Operands())
			return
		}
	case w.functions[head] != nil && n.IsList():
		w.info.Use(w.span(n.Items[0]), w.functions[head].Object)
		for _, item := range n.Operands() {
			w.template(item, depth)
		}
		return
	}
	for _, item := range n.Items {
		w.template(item, depth)
	}
}

// suggest returns advice that names the candidate nearest to a misspelt name, or "".
func suggest[A, B any](name string, own map[string]A, more map[string]B) string {
	return cmp.Or(source.Suggest(name, maps.Keys(own)), source.Suggest(name, maps.Keys(more)))
}
