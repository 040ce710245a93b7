// Package analysis is what a front end tells the tools about source text: its
// faults, what each name stands for, and which places run. It has the same form
// for every language, so that the checker, the test runner, the language server
// and the debugger each exist once. Source with faults still has an analysis.
package analysis

import (
	"path"
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
)

// A Span is the bytes of a file from Start up to End. The zero Span is nowhere.
type Span struct {
	File       *source.File
	Start, End int
}

// Holds reports whether a place lies in the span, or just after it, as a cursor may.
func (s Span) Holds(p source.Pos) bool {
	return s.File == p.File && s.Start <= p.Offset && p.Offset <= s.End
}

// Pos returns the span's start.
func (s Span) Pos() source.Pos { return source.Pos{File: s.File, Offset: s.Start} }

// Text returns what the span holds.
func (s Span) Text() string { return s.File.Text[s.Start:s.End] }

// A Kind is what sort of thing a name stands for.
type Kind string

// The kinds.
const (
	Variable Kind = "variable"
	Constant Kind = "constant"
	Function Kind = "function"
	Macro    Kind = "macro"
	Type     Kind = "type"
	Field    Kind = "field"
	Event    Kind = "event"
	Test     Kind = "test"
)

// An Object is one thing that has a name.
type Object struct {
	Name string
	Kind Kind
	// Defined is its name in its definition, and Extent all of that. The library's objects have neither.
	Defined, Extent Span
	// Scope is where it can be named, or nowhere if that is everywhere.
	Scope Span
	// Signature is a line that shows how it is used, and Doc its manual.
	Signature, Doc string
	// Family, if not nil, stands for several objects that must keep one name, as
	// the bindings of a dynamic variable must.
	Family *Object
}

// Root returns the object that stands for its family, or itself.
func (o *Object) Root() *Object {
	if o.Family != nil {
		return o.Family
	}
	return o
}

// A Use is one occurrence of a name, in its definition or elsewhere.
type Use struct {
	Span
	Object *Object
}

// An Info is the analysis of one program's files.
type Info struct {
	// Errors keep the program from compiling. Warnings do not.
	Errors, Warnings source.Errors
	// Objects are those that the files define, and Library those that they may use besides.
	Objects, Library []*Object
	Uses             []Use
	// Steps are the places at which the program, compiled for debugging, takes a step.
	Steps []source.Pos
	// Routines are the texts of the routines' definitions, in order.
	Routines []Span
	// Comments are in the order of the files.
	Comments []Span
	// Needs names what the files use and other files must define, and Provides what they define for others.
	Needs, Provides []string
}

// IsTestFile reports whether a file's name, less its extension, ends in _test.
func IsTestFile(name string) bool {
	return strings.HasSuffix(strings.TrimSuffix(name, path.Ext(name)), "_test")
}

// Define adds an object, whose definition is its first use.
func (info *Info) Define(o *Object) *Object {
	info.Objects = append(info.Objects, o)
	info.Use(o.Defined, o)
	return o
}

// Use records that a span names an object.
func (info *Info) Use(at Span, o *Object) { info.Uses = append(info.Uses, Use{at, o}) }

// UseAt returns the name at a place, if there is one.
func (info *Info) UseAt(p source.Pos) (Use, bool) {
	// A place between two names belongs to the second.
	for _, inside := range []bool{true, false} {
		if i := slices.IndexFunc(info.Uses, func(u Use) bool { return u.Holds(p) && (!inside || p.Offset < u.End) }); i >= 0 {
			return info.Uses[i], true
		}
	}
	return Use{}, false
}

// UsesOf returns each place that names an object or one of its family, once, in the order of the text.
func (info *Info) UsesOf(o *Object) (spans []Span) {
	for _, u := range info.Uses {
		if u.Object.Root() == o.Root() {
			spans = append(spans, u.Span)
		}
	}
	slices.SortFunc(spans, func(a, b Span) int {
		if a.File != b.File {
			return strings.Compare(a.File.Name, b.File.Name)
		}
		return a.Start - b.Start
	})
	return slices.Compact(spans)
}

// Visible returns the objects that can be named at a place, the program's own first.
func (info *Info) Visible(p source.Pos) (objects []*Object) {
	for _, o := range slices.Backward(info.Objects) {
		if o.Kind != Test && (o.Scope.File == nil || o.Scope.Holds(p)) {
			objects = append(objects, o)
		}
	}
	return append(objects, info.Library...)
}

// DocOf returns an object's manual. For the program's own objects, that is the
// comments that stand on the lines just above its definition.
func (info *Info) DocOf(o *Object) string {
	if o.Extent.File == nil {
		return o.Doc
	}
	var lines []string
	text, next := o.Extent.File.Text, o.Extent.Start
	for _, c := range slices.Backward(info.Comments) {
		if c.File != o.Extent.File || c.End > next {
			continue
		}
		lineStart := strings.LastIndexByte(text[:c.Start], '\n') + 1
		if gap := text[c.End:next]; strings.TrimSpace(gap) != "" || strings.Count(gap, "\n") != 1 || strings.TrimSpace(text[lineStart:c.Start]) != "" {
			break
		}
		lines, next = append(lines, withoutMarks(c.Text())), c.Start
	}
	slices.Reverse(lines)
	return strings.Join(lines, "\n")
}

// withoutMarks returns the text of a comment in any of the languages.
func withoutMarks(comment string) string {
	for _, marks := range [][2]string{{"{", "}"}, {"(*", "*)"}, {"//", ""}, {"comment", ";"}} {
		if text, ok := strings.CutPrefix(comment, marks[0]); ok {
			return strings.TrimSpace(strings.TrimSuffix(text, marks[1]))
		}
	}
	return strings.TrimSpace(strings.TrimLeft(comment, ";"))
}
