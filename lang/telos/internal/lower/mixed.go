package lower

import (
	"fmt"

	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A Part is what a program that is to lie in a Lisp image tells of itself.
type Part struct {
	// StaticBase and TableBase are where the image ends, and are given.
	StaticBase, TableBase uint32
	// Routines are those that Go could call, and Externals those that Lisp is to supply.
	Routines, Externals []Routine
}

// A Routine is one that crosses between the languages.
type Routine struct {
	Name    string
	Entry   uint32 // the address of the run time's Entry, or 0 if there is a Problem
	Problem string // why Lisp cannot call it
}

// describePart fills in l.Part.
func (l *lowering) describePart(entries []entry) {
	for _, e := range entries {
		r := Routine{Name: e.routine.Name}
		if t := blockerForLisp(e.routine.Form); t != nil {
			r.Problem = fmt.Sprintf("%s cannot be called from Lisp: a value of type %s cannot pass between the languages", r.Name, t)
		} else {
			r.Entry = l.describeEntry(e)
		}
		l.Part.Routines = append(l.Part.Routines, r)
	}
	l.Part.Externals = make([]Routine, len(l.externals))
	for _, r := range l.program.Routines {
		i, external := l.externals[r]
		if !external {
			continue
		}
		if t := blockerForLisp(r.Form); t != nil {
			l.errors.Add(r.Pos, "%s cannot be external: a value of type %s cannot pass between the languages", r.Name, t)
			continue
		}
		e := adapt(r)
		l.Part.Externals[i] = Routine{Name: r.Name, Entry: l.static("Entry").word("Record", l.descriptor(e.record)).flag("Result", e.result).at}
	}
}

// blockerForLisp returns a type in a heading that can pass to Go but not to Lisp, or nil.
func blockerForLisp(form *types.Form) types.Type {
	for _, p := range form.Params {
		if !passesToLisp(p.Type, 0) {
			return p.Type
		}
	}
	if form.Result != nil && !passesToLisp(form.Result, 0) {
		return form.Result
	}
	return nil
}

func passesToLisp(t types.Type, depth int) bool {
	const deepest = 64 // a dynamic array may be its own element
	switch t := t.(type) {
	case *types.Ordinal, *types.Float:
		return true
	case *types.Array:
		return (depth == 0 || !t.Open) && passesToLisp(t.Elem, depth+1)
	case *types.Dynamic:
		return t.Kind == types.Chars || t.Kind == types.List && depth < deepest && passesToLisp(t.Elem, depth+1)
	}
	return false
}

// waits reports whether a routine of the library waits for the host.
func waits(n *tree.Library) bool { return n.Name == "Sleep" || n.Name == "AwaitAnswer" }
