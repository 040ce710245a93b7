package coregen

import (
	"go/token"
	"go/types"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

var basicKinds = map[types.BasicKind]ir.Kind{
	types.Bool: ir.U8, types.UntypedBool: ir.U8, types.Uint8: ir.U8, types.Int8: ir.S8,
	types.Uint16: ir.U16, types.Int16: ir.S16,
	types.Int: ir.Int32, types.Uint: ir.Int32, types.Int32: ir.Int32, types.Uint32: ir.Int32,
	types.UntypedInt: ir.Int32, types.UntypedRune: ir.Int32,
	types.Int64: ir.Int64, types.Uint64: ir.Int64, types.Float64: ir.Float64, types.UntypedFloat: ir.Float64,
	types.String: ir.RefSlot, types.UntypedString: ir.RefSlot, types.UntypedNil: ir.RefSlot,
}

// kindOf returns how a value of type t lies in memory.
func (g *generator) kindOf(t types.Type, at token.Pos) ir.Kind {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if t.Obj().Pkg() != nil && t.Obj().Pkg().Path() == guestPackage {
			switch t.Obj().Name() {
			case "Value":
				return ir.ValueSlot
			case "Ref":
				return ir.RefSlot
			}
		}
		if over := g.declared[t.Obj()]; over != nil && !isAggregate(t) {
			return g.kindOf(over, at)
		}
	case *types.Basic:
		if kind, ok := basicKinds[t.Kind()]; ok {
			return kind
		}
	case *types.Pointer:
		if _, ok := t.Elem().Underlying().(*types.Struct); ok {
			return ir.RefSlot
		}
	case *types.Slice:
		return ir.RefSlot
	case *types.Signature:
		return ir.Int32
	}
	g.refuse(at, "the core has no values of type %s", t)
	return 0
}

func (g *generator) typeOf(t types.Type, at token.Pos) ir.Type { return g.kindOf(t, at).Type() }

func isAggregate(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return true
	}
	return false
}

func is(t types.Type, property types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&property != 0
}

// pointee returns what t points to, or t if it is no pointer.
func pointee(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

func namedOf(t types.Type) *types.Named { return types.Unalias(pointee(t)).(*types.Named) }

// elementOf returns the element type of a string, slice or array.
func elementOf(t types.Type) types.Type {
	if holder, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
		return holder.Elem()
	}
	return types.Typ[types.Uint8]
}

// A shape is how a datum lies in memory.
type shape struct {
	size, align uint32
	offsets     []uint32 // of a struct's fields
	runs        []ir.Run
}

func (g *generator) shapeOf(t types.Type, at token.Pos) shape {
	switch u := t.Underlying().(type) {
	case *types.Struct:
		s := shape{align: 1}
		for field := range u.Fields() {
			s.add(g.shapeOf(field.Type(), field.Pos()))
		}
		s.size = alignTo(s.size, s.align)
		return s
	case *types.Array:
		element, n := g.shapeOf(u.Elem(), at), uint32(u.Len())
		s := shape{size: n * element.size, align: element.align}
		for _, r := range element.runs {
			for i := range r.Count {
				s.runs = append(s.runs, ir.Run{Offset: r.Offset + i*r.Stride, Count: n, Stride: element.size, Holds: r.Holds})
			}
		}
		return s
	}
	kind := g.kindOf(t, at)
	s := shape{size: kind.Size(), align: kind.Size()}
	if holds := kind.Holds(); holds != 0 {
		s.runs = []ir.Run{{Count: 1, Stride: s.size, Holds: holds}}
	}
	return s
}

func alignTo(n, align uint32) uint32 { return (n + align - 1) / align * align }

// add appends a field.
func (s *shape) add(field shape) {
	offset := alignTo(s.size, field.align)
	s.offsets, s.size, s.align = append(s.offsets, offset), offset+field.size, max(s.align, field.align)
	for _, r := range field.runs {
		r.Offset += offset
		if n := len(s.runs); n > 0 {
			last := &s.runs[n-1]
			if last.Holds == r.Holds && last.Stride == r.Stride && last.Offset+last.Count*last.Stride == r.Offset {
				last.Count += r.Count
				continue
			}
		}
		s.runs = append(s.runs, r)
	}
}

// layout describes an object that holds one such datum.
func (s shape) layout() ir.Layout {
	l := ir.Layout{Size: abi.HeaderSize + ir.Align(s.size)}
	for _, r := range s.runs {
		r.Offset += abi.HeaderSize
		l.Runs = append(l.Runs, r)
	}
	return l
}

// layoutOf returns the layout of a struct, a pointer to one, a slice or a string.
func (g *generator) layoutOf(t types.Type, at token.Pos) uint32 {
	t = types.Unalias(pointee(t))
	if is(t, types.IsString) || types.Identical(t, types.NewSlice(types.Typ[types.Uint8])) {
		return abi.BytesLayout
	}
	key := typeKey(t)
	if g.layouts[key] == 0 {
		switch u := t.Underlying().(type) {
		case *types.Struct:
			g.layouts[key] = g.m.Layout(g.shapeOf(t, at).layout())
		case *types.Slice:
			element := g.shapeOf(u.Elem(), at)
			g.layouts[key] = g.m.Layout(ir.Layout{Size: abi.HeaderSize, Stride: element.size, ElemRuns: element.runs})
		default:
			g.refuse(at, "%s is not the type of an object", t)
		}
	}
	return g.layouts[key]
}

// typeKey is the same for identical types, whatever aliases spell them.
func typeKey(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Slice:
		return "[]" + typeKey(t.Elem())
	case *types.Pointer:
		return "*" + typeKey(t.Elem())
	case *types.Basic:
		return types.Typ[t.Kind()].Name()
	default:
		return t.String()
	}
}
