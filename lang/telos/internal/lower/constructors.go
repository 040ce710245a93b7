package lower

import (
	"cmp"
	"slices"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An allocator makes room, all zero, for a t with the given open bounds.
type allocator func(t types.Type, bounds []*ir.Var) place

// construct builds a constructor's value in the room that allocate makes.
func (f *function) construct(node tree.Expr, allocate allocator) place {
	if e, ok := node.(*tree.RecordOf); ok {
		return f.constructRecord(e, allocate)
	}
	e := node.(*tree.ArrayOf)
	t := e.Type().(*types.Array)
	var bounds []*ir.Var
	if t.Open {
		low := f.snapshot(f.scalar(e.Low))
		f.at(e.Pos())
		high := f.arithmetic(tree.Add, f.widen(low), ir.Long(int64(len(e.Elems)-1)))
		if len(e.Elems) > 0 {
			high = f.confine(high, rangeOf(t.Index), "IndexError", t.Index)
		}
		bounds = []*ir.Var{low, f.resize(high, low.Type)}
	}
	p := allocate(t, bounds)
	for i, value := range e.Elems {
		f.fill(place{base: p.base, offset: p.offset + int64(i)*f.shape(t.Elem).size}, t.Elem, value)
	}
	return p
}

func (f *function) constructRecord(e *tree.RecordOf, allocate allocator) place {
	if flat(e) {
		values := f.flatValues(e)
		p := allocate(e.Type(), nil)
		f.storeFlat(place{base: p.base, offset: p.offset, fresh: true}, e, values)
		return p
	}
	p := allocate(e.Type(), nil)
	for _, item := range e.Fields {
		f.at(item.Value.Pos())
		if field := f.member(p, e.Type(), item.Field); item.Field.Bound {
			f.storeWords(field, f.reference(f.target(item.Value)))
		} else {
			f.fill(field, item.Field.Type, item.Value)
			f.markTag(field, item.Field)
		}
	}
	return p
}

// flat reports whether a constructor's record is a few scalars, which can wait
// in IR variables until there is a place for them.
func flat(e *tree.RecordOf) bool {
	const few = 12
	t := e.Type().(*types.Record)
	return t.Variants == nil && len(t.Fields) <= few &&
		!slices.ContainsFunc(t.Fields, func(field *types.Field) bool { return field.Bound || !isScalar(field.Type) })
}

func (f *function) flatValues(e *tree.RecordOf) map[*types.Field]*ir.Var {
	values := map[*types.Field]*ir.Var{}
	for _, item := range e.Fields {
		values[item.Field] = f.scalarFor(item.Field.Type, item.Value)
	}
	return values
}

func (f *function) storeFlat(p place, e *tree.RecordOf, values map[*types.Field]*ir.Var) {
	for _, field := range e.Type().(*types.Record).Fields {
		f.storeScalar(f.member(p, e.Type(), field), field.Type, cmp.Or(values[field], ir.Const(irType(field.Type), 0)))
	}
}

func (f *function) fill(p place, t types.Type, value tree.Expr) {
	if isScalar(t) {
		f.storeScalar(p, t, f.scalar(value))
	} else {
		f.copy(p, f.place(value), t)
	}
}
