package lower

import (
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A debugger finds a routine's heap frame in the first slot of its scope. The
// layouts of frames, closures and parameter blocks lead to record types that
// name their variables. One that lies elsewhere is shown by a reference to it.

// A view is a named variable in an object, or a reference to one.
type view struct {
	name   string
	t      types.Type
	offset int64
	bound  bool
}

// describeViews returns a record type for a debugger, or else 0.
func (l *layouts) describeViews(name string, views []view) uint32 {
	if !l.debug {
		return 0
	}
	return l.recordOf(name, views)
}

func (l *layouts) recordOf(name string, views []view) uint32 {
	d := l.static("Type").text("Name", name).word("Kind", uint32(l.number("KindRecord")))
	list := d.fields()
	for _, v := range views {
		if v.name != "" {
			list.add(v.name).word("Type", l.descriptor(v.t)).word("Offset", uint32(v.offset-abi.HeaderSize)).flag("Bound", v.bound)
		}
	}
	return d.at
}

func viewsOf(variables []*variable) (views []view) {
	for _, v := range variables {
		views = append(views, view{v.Name, v.Type, v.offset, v.reference})
	}
	return views
}

// captives lists, for a debugger, the variables that u uses of routines around it.
func (l *lowering) captives(u *unit) (list []*variable) {
	for _, v := range u.uses {
		if l.Debug && v.Name != "" && v.owner != l.units[0] && !slices.Contains(list, v) {
			list = append(list, v)
		}
	}
	return list
}

// outsiders lists the variables that u's heap frame shows but does not hold.
func (l *lowering) outsiders(u *unit) (list []*variable) {
	if !l.Debug || u.part {
		return nil
	}
	for _, v := range u.declared {
		if v.parameter && u.closed() {
			list = append(list, v)
		}
	}
	return append(list, l.captives(u)...)
}

// addReferences makes room in s for a reference to each variable.
func addReferences(s *shape, variables []*variable) (views []view) {
	for _, v := range variables {
		words, _ := wordsShape(referenceTypes(v.Type))
		views = append(views, view{v.Name, v.Type, s.add(words), true})
	}
	return views
}

// show fills in that room.
func (f *function) show(object *ir.Var, views []view, variables []*variable) {
	for i, v := range variables {
		words := f.words[v]
		switch {
		case !v.reference:
			words = f.reference(f.memory(v))
		case words == nil:
			words = f.loadWords(f.memory(v), v.wordTypes())
		}
		f.storeWords(place{base: object, offset: views[i].offset}, words)
	}
}

// routineUnit is u, or the routine that it is a part of.
func (u *unit) routineUnit() *unit {
	for u.part {
		u = u.parent
	}
	return u
}

// reveal lets a debugger see the variables, once they have been made.
func (f *function) reveal() {
	if !f.Debug || f.Scope == nil {
		return
	}
	if u := f.unit.routineUnit(); u.frame != nil {
		f.show(f.valueOf(u.frame), f.unit.views, f.outsiders(f.unit))
		f.Set(f.Scope.Vars[0], f.Box(f.valueOf(u.frame), u.frameObject.layout))
	}
}

// step lets a debugger pause before a statement or a loop's test.
func (f *function) step(node any) {
	switch node.(type) {
	case *tree.Block, *tree.Labeled:
		return
	}
	if f.Debug && f.Scope != nil {
		position := f.Pos.Line<<abi.ColumnBits | min(f.Pos.Column, 1<<abi.ColumnBits-1)
		f.Core("driver.Step", f.text(f.Scope.File), ir.Int(position))
	}
}
