package telos

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/reference"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/check"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/runtime"
)

// Format lays out a file that parses.
func Format(file *source.File, o Options) (string, error) { return syntax.Format(file, o.FreePascal) }

// library has an object for each name that the reference describes, by its key.
var library = sync.OnceValue(func() map[string]*analysis.Object {
	objects := map[string]*analysis.Object{}
	for _, entry := range reference.Library("telos") {
		for _, name := range entry.Names {
			if o, old := entry.Object(name), objects[strings.ToLower(name)]; old == nil {
				objects[strings.ToLower(name)] = o
			} else {
				old.Signature, old.Doc = old.Signature+"\n"+o.Signature, old.Doc+"\n\n"+o.Doc
			}
		}
	}
	return objects
})

type analyser struct {
	*analysis.Info
	outlines map[*source.File]*syntax.Outline
	objects  map[source.Pos]*analysis.Object
	library  map[string]*analysis.Object
}

// Analyse describes the files for the tools.
func Analyse(files []*source.File, o Options) *analysis.Info {
	a := &analyser{&analysis.Info{}, map[*source.File]*syntax.Outline{}, map[source.Pos]*analysis.Object{}, maps.Clone(library())}
	parsed, tests := make([]syntax.Result, len(files)), map[source.Pos]bool{}
	for i, f := range files {
		parsed[i], a.outlines[f] = syntax.Outlined(f, o.Strict, o.FreePascal)
		for _, m := range parsed[i].Modules {
			a.link(m)
			for _, d := range m.Block.Decls {
				if analysis.IsTestFile(f.Name) && syntax.IsTest(d) {
					tests[d.(*syntax.RoutineDecl).Name.Pos()] = true
				}
			}
		}
	}
	names, faults := check.Analyse(files, parsed, check.Options{Strict: o.Strict, FreePascal: o.FreePascal, Partial: true, Core: runtime.Telos()})
	definitions := names.Definitions()
	slices.SortStableFunc(definitions, func(x, y check.Definition) int { return x.At.Offset - y.At.Offset })
	for _, f := range files {
		a.define(f, definitions, tests)
	}
	for _, d := range definitions {
		if key := strings.ToLower(d.Name); d.At.File == nil && a.library[key] == nil && !strings.ContainsAny(key, " $") {
			a.library[key] = &analysis.Object{Name: d.Name, Kind: d.Kind, Doc: "It is predeclared."}
		}
	}
	for _, f := range files {
		a.describe(f, names.Uses)
	}
	a.Errors, a.Library = faults, slices.SortedFunc(maps.Values(a.library), func(x, y *analysis.Object) int { return strings.Compare(x.Name, y.Name) })
	return a.Info
}

// link notes what ties a module to others: environments, and the bodies of their routines.
func (a *analyser) link(m *syntax.Module) {
	if m.Environment != nil {
		a.Needs = append(a.Needs, m.Environment.Key)
	}
	switch m.Kind {
	case syntax.Declarations, syntax.Extend:
		a.Provides = append(a.Provides, m.Name.Key)
		for _, d := range m.Block.Decls {
			if r, ok := d.(*syntax.RoutineDecl); ok && r.Name != nil {
				a.Needs = append(a.Needs, "the body of "+r.Name.Key)
			} else if part, ok := d.(*syntax.TypePart); ok {
				for _, def := range part.Defs {
					a.Needs = append(a.Needs, "the body of "+def.Name.Key)
				}
			}
		}
	case syntax.Routines:
		for _, name := range m.Names {
			a.Provides = append(a.Provides, "the body of "+name.Key)
		}
	}
}

// define makes the objects of a file's definitions, which are in the order of the text.
func (a *analyser) define(f *source.File, definitions []check.Definition, tests map[source.Pos]bool) {
	outline := a.outlines[f]
	regions, around := outline.Regions, []syntax.Region{}
	for _, d := range definitions {
		at := analysis.Span{File: f, Start: d.At.Offset, End: d.At.Offset + len(d.Name)}
		if d.At.File != f || a.objects[d.At] != nil || at.End > len(f.Text) || !strings.EqualFold(at.Text(), d.Name) {
			continue
		}
		for ; len(regions) > 0 && regions[0].Start <= at.Start; regions = regions[1:] {
			if regions[0].End > at.Start {
				around = append(around, regions[0])
			}
		}
		around = slices.DeleteFunc(around, func(r syntax.Region) bool { return r.End <= at.Start })
		o := &analysis.Object{Name: d.Name, Kind: d.Kind, Defined: at, Signature: d.Name + ": " + cmp.Or(d.Type, string(d.Kind))}
		outer := around
		// A name that is directly in a declaration is what that declares. One in brackets is a parameter, a field or the like.
		if n := len(around) - 1; n >= 0 && around[n].Kind == syntax.Declaration {
			outer, o.Extent = around[:n], analysis.Span{File: f, Start: around[n].Start, End: around[n].End}
			if o.Kind != analysis.Variable {
				o.Signature = outline.Heading(around[n])
			}
		}
		for _, r := range outer {
			if outline.IsRoutine(r) {
				o.Scope = analysis.Span{File: f, Start: r.Start, End: r.End}
			}
		}
		if tests[d.At] {
			o.Kind = analysis.Test
		}
		a.objects[d.At] = a.Define(o)
	}
}

// describe adds a file's uses, steps and comments.
func (a *analyser) describe(f *source.File, uses map[source.Pos]source.Pos) {
	outline := a.outlines[f]
	outline.Names(func(start, end int) {
		at := analysis.Span{File: f, Start: start, End: end}
		o := cmp.Or(a.objects[uses[at.Pos()]], a.library[strings.ToLower(at.Text())])
		if a.objects[at.Pos()] == nil && o != nil && strings.EqualFold(o.Name, at.Text()) {
			a.Use(at, o)
		}
	})
	for _, r := range outline.Regions {
		if outline.Runs(r) {
			a.Steps = append(a.Steps, f.At(r.Start))
		} else if outline.IsRoutine(r) {
			a.Routines = append(a.Routines, analysis.Span{File: f, Start: r.Start, End: r.End})
		}
	}
	outline.Comments(func(start, end int) { a.Comments = append(a.Comments, analysis.Span{File: f, Start: start, End: end}) })
}
