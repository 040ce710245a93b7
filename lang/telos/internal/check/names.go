package check

import (
	"github.com/telos/telos/internal/analysis"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// Names is what the checker tells the tools. A generic capsule is checked once for
// each instance, so the same place may be told of several times.
type Names struct {
	// Uses gives, for the place of a name, the place of its definition.
	Uses    map[source.Pos]source.Pos
	entries []*entry
	fields  map[*types.Field]source.Pos
}

// A Definition is a name that is declared, and for a variable or a field its type.
type Definition struct {
	Name string
	At   source.Pos
	Kind analysis.Kind
	Type string
}

// Analyse checks what has been parsed, however faulty, and returns its faults and its names.
func Analyse(files []*source.File, parsed []syntax.Result, options Options) (names *Names, faults source.Errors) {
	names = &Names{Uses: map[source.Pos]source.Pos{}, fields: map[*types.Field]source.Pos{}}
	defer func() {
		// The checker may rely on parts of a tree that the parser gave up on. What it has found by then is still of use.
		if r := recover(); r != nil {
			for _, p := range parsed {
				faults = append(faults, p.Errors...)
			}
		}
	}()
	options.names = names
	_, faults = parsedFiles(files, parsed, options)
	return names, faults
}

func (n *Names) declared(e *entry) {
	if n != nil {
		n.entries = append(n.entries, e)
	}
}

func (n *Names) used(name *syntax.Name, e *entry) {
	if n != nil && e != nil && e.name != nil {
		n.Uses[name.Pos()] = e.name.Pos()
	}
}

func (n *Names) declaredField(at source.Pos, f *types.Field) {
	if n != nil {
		n.fields[f] = at
	}
}

func (n *Names) usedField(at source.Pos, f *types.Field) {
	if n != nil && f != nil {
		n.Uses[at] = n.fields[f]
	}
}

// Definitions returns all that were declared. Those of the outermost scope have no place.
func (n *Names) Definitions() (all []Definition) {
	for _, e := range n.entries {
		d := Definition{Name: e.name.Text, At: e.name.Pos(), Kind: analysis.Variable}
		switch o := e.object.(type) {
		case *variable:
			if o.Type != nil {
				d.Type = o.Type.String()
			}
		case *constant:
			d.Kind, d.Type = analysis.Constant, o.typ.String()
		case *typeName, *capsule:
			d.Kind = analysis.Type
		case *routine, *standard:
			d.Kind = analysis.Function
		case *event:
			d.Kind = analysis.Event
		}
		all = append(all, d)
	}
	for f, at := range n.fields {
		all = append(all, Definition{f.Name, at, analysis.Field, f.Type.String()})
	}
	return all
}
