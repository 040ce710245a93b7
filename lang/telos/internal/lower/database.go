package lower

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A component is a place in the database: an offset within what a pointer leads to.
type component struct {
	place                    // with no base
	pointer, context *ir.Var // as the run time takes them
	home             *ir.Var // the context of the DB-> pointer that the way here began with
	part, own        types.Type
}

func (f *function) currentContext() *ir.Var { return f.Core("telos.CurrentContext") }

func inDatabase(e tree.Expr) bool { return tree.InDatabase(e) != nil }

// locate works out a component, and checks its indexes and tags.
func (f *function) locate(node tree.Expr) (c component) {
	switch e := node.(type) {
	case *tree.Index:
		c = f.locate(e.Array)
		index, array := f.scalar(e.Index), c.own.(*types.Array)
		f.at(e.Pos())
		c.place, c.own = f.element(c.place, array, index), array.Elem
	case *tree.Select:
		c = f.locate(e.Record)
		f.at(e.Pos())
		f.checkStoredVariant(c, e.Field.Variant, e.Field)
		c = f.storedField(c, e.Field)
	case *tree.Deref:
		c = f.storedPart(e)
	}
	return c
}

func (f *function) storedField(c component, field *types.Field) component {
	c.place, c.own = c.plus(f.offset(c.own, field)), field.Type
	return c
}

func (f *function) checkStoredVariant(record component, v *types.Variant, field *types.Field) {
	if v == nil {
		return
	}
	f.checkStoredVariant(record, v.Part.Parent, field)
	if tag := v.Part.Tag; tag != nil {
		x := f.readScalar(f.storedField(record, tag))
		f.fail(f.Not(f.among(x, intervalsOf(v.Labels))), "VariantError", func() []*ir.Var {
			return []*ir.Var{f.widen(x), f.typeOf(tag.Type), f.text(field.Name)}
		})
	}
}

func (f *function) storedPart(e *tree.Deref) (c component) {
	pointer := e.Pointer.Type().(*types.Pointer)
	c.part, c.own = pointer.Target(), pointer.Target()
	if e.Context != nil {
		c.home = f.scalar(e.Context)
	}
	if inDatabase(e.Pointer) {
		holder := f.locate(e.Pointer)
		if c.pointer = f.readScalar(holder); pointer.Space == types.Component {
			c.home = holder.home
		}
	} else {
		c.pointer = f.scalar(e.Pointer)
	}
	if c.home == nil {
		c.home = f.currentContext()
	}
	if c.context = c.home; pointer.Space == types.Component {
		c.context = ir.Long(boundary.Direct)
	}
	f.at(e.Pos())
	open, _ := openDimensions(c.part)
	var bounds []*ir.Var
	for i := range 2 * len(open) {
		c.own = types.Int64
		bounds = append(bounds, f.resize(f.readScalar(c), irType(open[i/2].Index)))
		c.offset += 8
	}
	c.own, c.bounds = c.part, bounds
	return c
}

// componentWords are how the run time takes a component.
func (f *function) componentWords(c component, more ...*ir.Var) []*ir.Var {
	return append([]*ir.Var{c.pointer, c.context, f.storedType(c.part), f.reference(c.place)[1]}, more...)
}

// readScalar gives a working-space pointer as a component pointer.
func (f *function) readScalar(c component) *ir.Var {
	switch {
	case types.PointerIn(c.own, types.Heap) != nil:
		return f.Core("telos.ComponentPointer", f.componentWords(c)...)
	case types.PointerIn(c.own, types.Pattern) != nil, types.PointerIn(c.own, types.Process) != nil, types.IsDynamic(c.own):
		return f.loadScalar(f.fetch(c, ir.Int(0)), c.own)
	}
	kind, _ := kindOf(c.own)
	word := place{offset: f.number("StoredWord")}
	f.Core("telos.ReadStored", f.componentWords(c, ir.Static(0), ir.Int(word.offset), ir.Int(kind.Size()))...)
	return promise(f.loadIn(anyRegion, kind, word), c.own)
}

// fetch copies a component into a new object of a subpool.
func (f *function) fetch(c component, subpool *ir.Var) place {
	f.fits(c.own, f.pos)
	if !types.IsOpen(c.own) || c.own == c.part {
		if c.own == c.part {
			c.offset = 0 // with any bounds
		}
		f.heapObject(c.own)
		return f.contents(f.Core("telos.Fetch", f.componentWords(c, f.storedType(c.own), subpool)...), c.own)
	}
	// A row of an open array has no bounds of its own in the database.
	row := c.place
	c.place, c.own = place{}, c.part
	row.base, row.offset = f.fetch(c, ir.Int(0)).base, row.offset+f.number("VectorBounds")
	return row
}

// readStored is f.place for a component, which is only ever read.
func (f *function) readStored(e tree.Expr) place {
	c := f.locate(e)
	f.at(e.Pos())
	if isScalar(c.own) {
		return place{register: f.readScalar(c)}
	}
	return f.fetch(c, ir.Int(0))
}

// extent is f.place for an array of which only the bounds are needed.
func (f *function) extent(array tree.Expr) place {
	if inDatabase(array) {
		return f.locate(array).place
	}
	return f.place(array)
}

func (f *function) fetchBuiltin(e *tree.Builtin) *ir.Var {
	subpool, t := f.narrow(f.optional(e.Args, 0)), e.Args[1].Type()
	c := f.locate(e.Args[1])
	f.at(e.Pos())
	from := f.fetch(c, subpool)
	if types.IsOpen(t) && c.own != c.part {
		row := f.newPlace(f.heapObject(t).object, t, from.bounds)
		f.copy(row, from, t)
		return f.Core("telos.CopyStructure", subpool, row.base)
	}
	return from.base
}

func (f *function) change(e *tree.Builtin) {
	from := f.inMemory(e.Args[1])
	c := f.locate(e.Args[0])
	f.at(e.Pos())
	f.matchBounds(c.bounds, from.bounds)
	_, elem := openDimensions(c.own)
	f.Core("telos.Change", append(f.componentWords(c, c.home, f.storedType(elem), f.count(from)), f.reference(from)[:2]...)...)
}

// inMemory is f.place, but puts a scalar that has none in a temporary.
func (f *function) inMemory(e tree.Expr) place {
	t := e.Type()
	if !isScalar(t) {
		return f.place(e)
	}
	if s, ok := e.(*tree.Select); ok && !inDatabase(s) && !f.overlaid(s.Field) && !types.IsDynamic(t) {
		return f.place(s)
	}
	x := f.scalar(e)
	room := f.newTemporary(t, nil)
	f.storeScalar(room, t, x)
	return room
}

// runtimeCall lowers what package expand has left.
func (f *function) runtimeCall(e *tree.Runtime) *ir.Var {
	var args []*ir.Var
	for _, arg := range e.Args {
		switch arg := arg.(type) {
		case *tree.Described:
			args = append(args, f.storedType(arg.Of))
		case *tree.Whole:
			args = append(append(args, f.storedType(arg.X.Type())), f.reference(f.inMemory(arg.X))[:2]...)
		default:
			args = append(args, f.scalar(arg))
		}
	}
	f.at(e.Pos())
	f.beforeCoreCall()
	return f.Core(e.Name, args...)
}

// initialiseDatabase tells the run time of the program's types, once all its routines are lowered.
func (f *function) initialiseDatabase() {
	tell := func(name string, n uint32) { f.Init(ir.Int32, ir.Int(f.number(name)), 0, ir.Int(n)) }
	if r := f.program.Database.Relatives; r != nil && f.fits(r, f.program.Relatives[0].Pos) {
		f.heapObject(r)
		tell("RelativeType", f.descriptor(r))
	}
	for _, t := range f.program.Database.Objects {
		f.stored(t).Top = true
	}
	if f.schema != nil {
		tell("StoredTypes", f.finishSchema())
		tell("ConflictBlock", f.block(f.program.Events[tree.DBOConflict].Form).layout)
	}
}
