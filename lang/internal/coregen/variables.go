package coregen

import (
	"encoding/binary"
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// placeVariables lays out the package variables. All but structs share one
// object, the roots, which every collection scans, so they need no write barrier.
// A struct is an object of its own, so that it can have methods.
func (g *generator) placeVariables() {
	var roots []*types.Var
	for _, s := range g.sources {
		for _, name := range s.Scope().Names() {
			v, ok := s.Scope().Lookup(name).(*types.Var)
			if !ok || s.Path() == guestPackage || g.hooks[v] != nil {
				continue
			}
			if _, ok := v.Type().Underlying().(*types.Struct); !ok {
				roots = append(roots, v)
				continue
			}
			size := ir.Align(g.shapeOf(v.Type(), v.Pos()).size)
			g.addresses[v] = g.m.Object(g.layoutOf(v.Type(), v.Pos()), 0, abi.HeaderSize+size, make([]byte, size))
		}
	}
	// Like kinds together make few runs.
	rank := func(v *types.Var) int {
		if isAggregate(v.Type()) {
			return int(ir.ValueSlot) + 1
		}
		return int(g.kindOf(v.Type(), v.Pos()))
	}
	slices.SortStableFunc(roots, func(a, b *types.Var) int { return rank(a) - rank(b) })
	all := shape{}
	for _, v := range roots {
		all.add(g.shapeOf(v.Type(), v.Pos()))
	}
	layout := all.layout()
	object := g.m.Object(g.m.Layout(layout), 0, layout.Size, make([]byte, all.size))
	g.addresses[nil] = object
	for i, v := range roots {
		g.addresses[v] = object + abi.HeaderSize + all.offsets[i]
	}
}

// lowerInit writes the function that guest.Init calls.
func (g *generator) lowerInit() {
	l := g.newLowerer(&function{Func: g.init})
	for _, s := range g.sources {
		for _, in := range s.order {
			if v := in.Lhs[0]; s.Path() != guestPackage {
				g.attempt(v.Pos(), func() { l.initialise(l.variablePlace(v), in.Rhs) })
			}
		}
		for _, file := range s.syntax {
			for _, decl := range file.Decls {
				if d, ok := decl.(*ast.FuncDecl); ok && isInit(d) {
					f := g.functions[g.info.Defs[d.Name]]
					f.Inline = ir.InlineNever
					l.Call(g.want(f))
				}
			}
		}
	}
	l.Return()
}

// initialise gives a static place its first value: as data, if that is constant.
func (l *lowerer) initialise(p place, e ast.Expr) {
	if isAggregate(p.typ) {
		l.eachPart(p, e, l.initialise)
		return
	}
	v := l.expr(e)
	if !v.Const {
		l.store(p, v)
		return
	}
	bytes := binary.LittleEndian.AppendUint64(nil, uint64(v.Bits))
	l.m.Patch(uint32(p.base.Bits)+p.offset, bytes[:l.kindOf(p.typ, e.Pos()).Size()])
}

// eachPart visits the fields or elements that a composite literal gives to p.
func (l *lowerer) eachPart(p place, e ast.Expr, visit func(place, ast.Expr)) {
	literal, ok := ast.Unparen(e).(*ast.CompositeLit)
	if !ok {
		l.refuse(e.Pos(), "the core cannot copy a %s", p.typ)
	}
	record, isStruct := p.typ.Underlying().(*types.Struct)
	for i, next := 0, 0; i < len(literal.Elts); i, next = i+1, next+1 {
		value := literal.Elts[i]
		if keyed, ok := value.(*ast.KeyValueExpr); ok {
			value = keyed.Value
			if isStruct {
				next = slices.Index(slices.Collect(record.Fields()), l.info.Uses[keyed.Key.(*ast.Ident)].(*types.Var))
			} else {
				next = int(integerBits(constant.ToInt(l.info.Types[keyed.Key].Value)))
			}
		}
		if isStruct {
			visit(l.field(p, next), value)
		} else {
			part := p
			part.typ = elementOf(p.typ)
			part.offset += uint32(next) * l.shapeOf(part.typ, e.Pos()).size
			visit(part, value)
		}
	}
}
