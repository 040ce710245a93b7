package coregen

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// A place is a local variable, or the datum at base+index+offset. The sum is
// made only at each access, since the base may move in between.
type place struct {
	typ         types.Type
	local       *ir.Var
	base, index *ir.Var
	offset      uint32
	root        bool // it needs no write barrier
}

func (l *lowerer) place(e ast.Expr) place {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return l.namedPlace(e)
	case *ast.SelectorExpr:
		selection := l.info.Selections[e]
		if selection == nil {
			return l.namedPlace(e.Sel)
		}
		p := l.holder(e.X)
		for _, i := range selection.Index() {
			if !isAggregate(p.typ) {
				p = objectPlace(pointee(p.typ), l.load(p, e.Pos()))
			}
			p = l.field(p, i)
		}
		return p
	case *ast.IndexExpr:
		p := l.holder(e.X)
		return l.element(p, l.narrow(e.Index), true)
	}
	l.refuse(e.Pos(), "the core cannot name this place")
	return place{}
}

func (l *lowerer) namedPlace(name *ast.Ident) place {
	object := l.info.ObjectOf(name)
	v, ok := object.(*types.Var)
	if !ok {
		l.refuse(name.Pos(), "%s is not a variable", name.Name)
	}
	if _, global := l.addresses[v]; global {
		return l.variablePlace(v)
	}
	if l.locals[v] == nil {
		if l.info.Defs[name] == nil {
			l.refuse(name.Pos(), "a function literal cannot capture %s", name.Name)
		}
		l.locals[v] = l.Var(l.typeOf(v.Type(), name.Pos()))
	}
	return place{typ: v.Type(), local: l.locals[v]}
}

func (l *lowerer) variablePlace(v *types.Var) place {
	if _, ok := v.Type().Underlying().(*types.Struct); ok {
		return objectPlace(v.Type(), ir.Static(l.addresses[v]))
	}
	return place{typ: v.Type(), base: ir.Int(0), offset: l.addresses[v], root: true}
}

func objectPlace(t types.Type, object *ir.Var) place {
	return place{typ: t, base: object, offset: abi.HeaderSize}
}

// holder returns the struct, array or vector that e is or points to.
func (l *lowerer) holder(e ast.Expr) place {
	t := l.info.TypeOf(e)
	if isAggregate(t) {
		return l.place(e)
	}
	return objectPlace(pointee(t), l.Copy(l.expr(e)))
}

func (l *lowerer) field(p place, i int) place {
	field := p.typ.Underlying().(*types.Struct).Field(i)
	p.offset += l.shapeOf(p.typ, field.Pos()).offsets[i]
	p.typ = field.Type()
	return p
}

func (l *lowerer) length(p place) *ir.Var {
	if array, ok := p.typ.Underlying().(*types.Array); ok {
		return ir.Int(array.Len())
	}
	return l.Load(ir.Int32, p.base, abi.AuxOffset)
}

func (l *lowerer) element(p place, index *ir.Var, checked bool) place {
	if checked {
		l.Unlikely(l.Op(ir.GeU, index, l.length(p)), l.Trap, nil)
	}
	p.typ = elementOf(p.typ)
	scaled := l.OpN(ir.Mul, index, int64(l.shapeOf(p.typ, token.NoPos).size))
	if p.index != nil {
		scaled = l.Op(ir.Add, p.index, scaled)
	}
	p.index = scaled
	return p
}

func (l *lowerer) address(p place) *ir.Var {
	if p.index == nil {
		return p.base
	}
	return l.Op(ir.Add, p.base, p.index)
}

func (l *lowerer) load(p place, at token.Pos) *ir.Var {
	if p.local != nil {
		return p.local
	}
	return l.Load(l.kindOf(p.typ, at), l.address(p), p.offset)
}

func (l *lowerer) store(p place, v *ir.Var) {
	switch {
	case p.local != nil:
		l.Set(p.local, v)
	case p.root:
		l.Init(l.kindOf(p.typ, l.f.position()), l.address(p), p.offset, v)
	default:
		l.Store(l.kindOf(p.typ, l.f.position()), l.address(p), p.offset, v)
	}
}

func (f *function) position() token.Pos {
	if f.node == nil {
		return token.NoPos
	}
	return f.node.Pos()
}

// construct makes the object that a composite literal describes.
func (l *lowerer) construct(literal *ast.CompositeLit) *ir.Var {
	t := pointee(l.info.TypeOf(literal))
	type part struct {
		place
		value *ir.Var
	}
	var parts []part
	var gather func(p place, e ast.Expr)
	gather = func(p place, e ast.Expr) {
		if isAggregate(p.typ) {
			l.eachPart(p, e, gather)
		} else {
			parts = append(parts, part{p, l.expr(e)})
		}
	}
	var size, count uint32
	l.eachPart(objectPlace(t, nil), literal, func(p place, e ast.Expr) {
		stride := l.shapeOf(p.typ, e.Pos()).size
		size = max(size, p.offset+stride-abi.HeaderSize)
		count = size / max(stride, 1)
		gather(p, e)
	})
	if isAggregate(t) {
		size, count = l.shapeOf(t, literal.Pos()).size, 0
	}
	layout, size := l.layoutOf(t, literal.Pos()), abi.HeaderSize+ir.Align(size)
	if size > ir.MaxBump && count > 0 {
		l.refuse(literal.Pos(), "this literal is too large; use a package array")
	}
	var object *ir.Var
	if size > 32*abi.SlotSize {
		object = l.New(layout, size)
	} else {
		object = l.Alloc(layout, size)
		filled := make([]uint32, size/abi.SlotSize)
		for _, p := range parts {
			filled[p.offset/abi.SlotSize] += l.kindOf(p.typ, literal.Pos()).Size()
		}
		for word := len(filled) - 1; word > 0; word-- {
			if filled[word] < abi.SlotSize {
				l.Init(ir.Int64, object, uint32(word)*abi.SlotSize, ir.Long(0))
			}
		}
	}
	if count > 0 {
		l.Init(ir.Int32, object, abi.AuxOffset, ir.Int(count))
	}
	for _, p := range parts {
		l.Init(l.kindOf(p.typ, literal.Pos()), object, p.offset, p.value)
	}
	return object
}
