package lower

import (
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An entry is a routine that the embedder may call. The run time decodes the
// arguments into a record, whose last field is any result, and calls adapter on it.
type entry struct {
	routine *tree.Routine
	record  *types.Record
	adapter *tree.Routine
	result  bool
}

// embed lists the routines that cross the boundary, and adds the adapters to the program.
func (l *lowering) embed(img *image.Image) (entries []entry) {
	l.externals = map[*tree.Routine]int{}
	c := crossing{img: img, numbers: map[types.Type]int{}}
	blockers := types.NewSearch(types.Reachable, l.cannotCross)
	for _, r := range l.program.Routines {
		blocker := blocker(r.Form, blockers)
		switch {
		case r.External && blocker != nil:
			l.errors.Add(r.Pos, "%s cannot be external: a value of type %s cannot pass to or from Go", r.Name, blocker)
		case r.External:
			l.externals[r], r.InLisp = len(img.Externals), l.Part != nil
			img.Externals = append(img.Externals, c.signature(r, func(t types.Type) types.Type { return t }))
		case r.Public && blocker == nil && (r.Form.Kind == types.Procedure || r.Form.Kind == types.Function):
			img.Entries = append(img.Entries, c.signature(r, held))
			entries = append(entries, adapt(r))
		}
	}
	for _, e := range entries {
		l.program.Routines = append(l.program.Routines, e.adapter)
	}
	img.Typed = true
	return entries
}

// held is the type of the field that holds an argument of type t.
func held(t types.Type) types.Type {
	if types.IsOpen(t) {
		return &types.Pointer{Space: types.Heap, Targets: []types.Type{t}}
	}
	return t
}

func adapt(r *tree.Routine) entry {
	e := entry{routine: r, record: &types.Record{}, result: r.Form.Result != nil}
	e.adapter = &tree.Routine{Form: &types.Form{Params: []*types.Param{{Type: e.record, Mode: types.Var}}}}
	record := &tree.Use{Typed: tree.Typed{T: e.record}, Var: &tree.Var{Type: e.record, Owner: e.adapter, Ref: true}}
	field := func(t types.Type) tree.Expr {
		f := &types.Field{Type: held(t)}
		e.record.Fields = append(e.record.Fields, f)
		selected := &tree.Select{Typed: tree.Typed{T: f.Type}, Record: record, Field: f}
		if f.Type != t {
			return &tree.Deref{Typed: tree.Typed{T: t}, Pointer: selected}
		}
		return selected
	}
	call := &tree.Call{Typed: tree.Typed{T: r.Form.Result}, Routine: r, Form: r.Form}
	for _, p := range r.Form.Params {
		call.Args = append(call.Args, field(p.Type))
	}
	var body tree.Stmt = &tree.Do{X: call}
	if e.result {
		body = &tree.Assign{Target: field(r.Form.Result), Value: call}
	}
	e.adapter.Params, e.adapter.Body = []*tree.Var{record.Var}, &tree.Block{List: []tree.Stmt{body}}
	return e
}

// takesWords reports whether the routine has only a few parameters, and those and any result are ordinal.
func (e entry) takesWords() bool {
	const few = 16
	return len(e.record.Fields) <= few && !slices.ContainsFunc(e.record.Fields, func(f *types.Field) bool { return wordTag(f.Type) != boundary.TagInt })
}

// entryTable returns the address of the addresses of the run time's Entries.
func (l *lowering) entryTable(entries []entry) uint32 {
	var table []uint32
	for _, e := range entries {
		table = append(table, l.describeEntry(e))
	}
	return l.module.Raw(ir.Words(table...))
}

// describeEntry returns the address of a new Entry.
func (l *lowering) describeEntry(e entry) uint32 {
	l.heapObject(e.record)
	l.unitOf[e.adapter].fn.Seldom = true
	return l.static("Entry").word("Record", l.descriptor(e.record)).
		word("Adapter", l.module.Index(l.unitOf[e.adapter].fn)).flag("Result", e.result).flag("Words", e.takesWords()).at
}
