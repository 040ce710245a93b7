package lower

import (
	"fmt"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A place is an IR variable, or the memory at base + index + offset. The three
// are added only at an access, since the object may move.
type place struct {
	register    *ir.Var
	base, index *ir.Var // either may be nil; the index is never negative
	offset      int64
	bounds      []*ir.Var // the low and high of each open dimension

	region  any  // what alone may overlap it; nil for anything of its type
	overlay bool // it may hold another type's bytes
	fresh   bool // nothing has spilled since its object was made
}

func (p place) plus(offset int64) place {
	p.offset += offset
	p.region = nil
	return p
}

// referent is the place that the words of a reference denote.
func referent(words []*ir.Var) place {
	return place{base: words[0], index: words[1], bounds: words[2:]}
}

// reference returns the words of a reference to p.
func (f *function) reference(p place) []*ir.Var {
	base, offset := p.base, ir.Int(p.offset)
	if base == nil {
		base = ir.Static(0)
	}
	if p.index != nil {
		offset = f.Op(ir.Add, p.index, offset)
	}
	return append([]*ir.Var{base, offset}, p.bounds...)
}

// place returns where e lies. A structured value that is no variable gets a temporary.
func (f *function) place(e tree.Expr) place {
	if inDatabase(e) {
		return f.readStored(e)
	}
	switch e := e.(type) {
	case *tree.Use:
		p := f.variable(f.variables[e.Var])
		f.checkReference(e, p)
		return p
	case *tree.Index:
		array := f.place(e.Array)
		index := f.scalar(e.Index)
		f.at(e.Pos())
		return f.element(array, e.Array.Type().(*types.Array), index)
	case *tree.Select:
		p := f.field(e)
		if e.Field.Bound {
			return f.binding(p, e.Field.Type)
		}
		return p
	case *tree.Deref:
		pointer := f.scalar(e.Pointer)
		f.at(e.Pos())
		f.fail(f.Not(f.has(pointer, f.heapObject(e.Type()).layout)), "PointerError", given(pointer))
		return f.contents(pointer, e.Type())
	case *tree.Element:
		return f.dynamicElement(e)
	case *tree.Buffer:
		file := f.openFile(e.File)
		f.at(e.Pos())
		return f.contents(f.Core("telos.Buffer", file), e.Type())
	case *tree.ProcessParam:
		p := f.processParameter(e)
		if param := e.Form.Params[e.Index]; param.ByReference() {
			return f.binding(p, param.Type)
		}
		return p
	case *tree.After:
		f.stmt(e.Do)
		return f.place(e.Value)
	}
	return f.value(e)
}

// target is place for what is assigned or referred to.
func (f *function) target(e tree.Expr) place {
	if use, ok := e.(*tree.Use); ok && !use.Var.Ref {
		return f.home(f.variables[use.Var])
	}
	return f.place(e)
}

// value returns where the structured value e lies.
func (f *function) value(e tree.Expr) place {
	switch e := e.(type) {
	case *tree.Const:
		return place{offset: int64(f.module.String(e.Value.(string)) + abi.HeaderSize)}
	case *tree.Call:
		return f.contents(f.call(e), e.Type())
	case *tree.RecordOf, *tree.ArrayOf:
		return f.construct(e, f.newTemporary)
	case *tree.Convert:
		if e.How == tree.Rebound {
			p := f.place(e.X)
			f.at(e.Pos())
			return f.rebound(p, e.X.Type(), e.Type())
		}
	}
	if t, ok := e.Type().(*types.Set); ok {
		return f.setValue(e, t)
	}
	panic(fmt.Sprintf("lower: no place for %T", e))
}

// binding is the place that the reference at p leads to.
func (f *function) binding(p place, t types.Type) place {
	words := f.loadWords(p, referenceTypes(t))
	f.Core("telos.CheckBinding", words[0], words[1])
	return referent(words)
}

// field is the place of the field itself, even if it is Bound.
func (f *function) field(e *tree.Select) place {
	record := f.place(e.Record)
	f.at(e.Pos())
	return f.member(record, e.Record.Type(), e.Field)
}

// member selects a field of the record at p, if its variant is active.
func (f *function) member(p place, t types.Type, field *types.Field) place {
	f.checkVariant(p, t, field.Variant, field)
	return f.uncheckedMember(p, t, field)
}

func (f *function) uncheckedMember(p place, t types.Type, field *types.Field) place {
	p = p.plus(f.offset(t, field))
	p.overlay = p.overlay || f.overlaid(field)
	if field.Variant == nil && !f.aliased[field] && !f.untrusted[field.Type] {
		p.region = field
	}
	return p
}

func (f *function) checkVariant(p place, t types.Type, v *types.Variant, field *types.Field) {
	if v == nil || f.LooseVariants {
		return
	}
	f.checkVariant(p, t, v.Part.Parent, field)
	if tag := v.Part.Tag; tag != nil {
		x := f.loadScalar(f.uncheckedMember(p, t, tag), tag.Type)
		f.Unlikely(f.Not(f.among(x, intervalsOf(v.Labels))), func() {
			set := ir.Int(1)
			if mark, marked := f.marks[v.Part]; marked {
				set = f.Op(ir.Or, f.OpN(ir.Ne, x, 0), f.loadIn(anyRegion, ir.U8, p.plus(mark)))
			}
			f.fail(set, "VariantError", given(f.widen(x), f.typeOf(tag.Type), f.text(field.Name)))
		}, nil)
	}
}

// element selects an element of the array at p, if the index is in range.
func (f *function) element(p place, t *types.Array, index *ir.Var) place {
	if t.Open {
		low, high := p.bounds[0], p.bounds[1]
		position := f.Op(ir.Sub, index, low)
		f.fail(f.Op(ir.GeU, position, f.length(low, high)), "BoundsError", func() []*ir.Var {
			return []*ir.Var{f.widen(index), f.widen(low), f.widen(high), f.typeOf(t.Index)}
		})
		p.bounds = p.bounds[2:]
		return f.advance(p.plus(0), f.Op(ir.Mul, f.narrow(position), f.sizeOf(p, t.Elem)))
	}
	index = f.confine(index, rangeOf(t.Index), "IndexError", t.Index)
	stride, low := f.shape(t.Elem).size, t.Index.Low
	if index.Const {
		return p.plus((index.Bits - low) * stride)
	}
	// A small lower bound goes into the offset.
	if low >= 0 && low <= p.offset/stride {
		p = p.plus(-low * stride)
	} else {
		p, index = p.plus(0), f.OpN(ir.Sub, index, low)
	}
	return f.advance(p, f.OpN(ir.Mul, f.narrow(index), stride))
}

func (f *function) advance(p place, bytes *ir.Var) place {
	if p.index != nil {
		bytes = f.Op(ir.Add, p.index, bytes)
	}
	p.index = bytes
	return p
}

func (f *function) length(low, high *ir.Var) *ir.Var {
	return f.OpN(ir.Add, f.Op(ir.Sub, high, low), 1)
}

// count is the number of elements in all of p's open dimensions.
func (f *function) count(p place) *ir.Var {
	n := ir.Int(1)
	for i := 0; i < len(p.bounds); i += 2 {
		n = f.Op(ir.Mul, n, f.narrow(f.length(p.bounds[i], p.bounds[i+1])))
	}
	return n
}

func (f *function) sizeOf(p place, t types.Type) *ir.Var {
	return f.OpN(ir.Mul, f.count(p), f.shape(t).size)
}

// boundsOf returns the bounds of dimension dim of the array at p.
func boundsOf(p place, t types.Type, dim int) (low, high *ir.Var) {
	if 2*dim < len(p.bounds) {
		return p.bounds[2*dim], p.bounds[2*dim+1]
	}
	for range dim {
		t = t.(*types.Array).Elem
	}
	index := t.(*types.Array).Index
	return ir.Const(irType(index), index.Low), ir.Const(irType(index), index.High)
}

// rebound views the array at p as one of another type.
func (f *function) rebound(p place, from, to types.Type) place {
	open, _ := openDimensions(to)
	var bounds []*ir.Var
	for dim := range max(len(open), len(p.bounds)/2) {
		low, high := boundsOf(p, from, dim)
		if dim >= len(open) {
			wantLow, wantHigh := boundsOf(place{}, to, dim)
			f.matchBounds([]*ir.Var{low, high}, []*ir.Var{wantLow, wantHigh})
			continue
		}
		if index := open[dim].Index; !low.Const {
			f.refuse(f.Op(ir.Or, f.OpN(ir.Lt, low, index.Low), f.OpN(ir.Gt, high, index.High)),
				"the array's bounds are not within "+index.String())
		}
		bounds = append(bounds, low, high)
	}
	p.bounds = bounds
	return p
}

func (f *function) matchBounds(a, b []*ir.Var) {
	if slices.Equal(a, b) {
		return
	}
	differ := ir.Int(0)
	for i := range a {
		differ = f.Op(ir.Or, differ, f.Op(ir.Ne, a[i], b[i]))
	}
	f.refuse(differ, "the arrays have different bounds")
}
