package coregen

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

func (l *lowerer) call(e *ast.CallExpr) []*ir.Var {
	fun := ast.Unparen(e.Fun)
	if l.info.Types[fun].IsType() {
		return []*ir.Var{l.convert(l.info.TypeOf(fun), e.Args[0])}
	}
	var args []*ir.Var
	var name *ast.Ident
	if instance, ok := fun.(*ast.IndexExpr); ok && l.info.Types[instance.Index].IsType() {
		fun = instance.X
	}
	switch fun := fun.(type) {
	case *ast.Ident:
		name = fun
	case *ast.SelectorExpr:
		name = fun.Sel
		if s := l.info.Selections[fun]; s != nil && s.Kind() == types.MethodVal {
			args = append(args, l.receiver(fun, s))
		}
	}
	switch object := l.info.Uses[name].(type) {
	case *types.Builtin:
		return []*ir.Var{l.builtin(object.Name(), e)}
	case *types.Func:
		if result, ok := l.intrinsic(object, name, e); ok {
			return []*ir.Var{result}
		}
		f := l.functions[object]
		if f == nil {
			l.refuse(e.Pos(), "the core cannot call %s", object.FullName())
		}
		return l.callDirectly(f, append(args, l.values(e.Args)...))
	case *types.Var:
		if h := l.hooks[object]; h != nil {
			return l.callHook(h, e)
		}
	}
	signature := l.info.TypeOf(fun).Underlying().(*types.Signature)
	l.f.callsAny = append(l.f.callsAny, signature)
	result := ir.Void
	if signature.Results().Len() > 1 {
		l.refuse(e.Pos(), "a function value has at most one result")
	} else if signature.Results().Len() == 1 {
		result = l.typeOf(signature.Results().At(0).Type(), e.Pos())
	}
	return []*ir.Var{l.CallIndirect(result, l.expr(fun), l.values(e.Args)...)}
}

func (l *lowerer) callDirectly(f *function, args []*ir.Var) []*ir.Var {
	l.f.calls = append(l.f.calls, f)
	return l.CallAll(l.want(f), args...)
}

func (l *lowerer) callHook(h *hook, e *ast.CallExpr) []*ir.Var {
	args := l.values(e.Args)
	if h.target != nil {
		return l.callDirectly(h.target, args)
	}
	var zeros []*ir.Var
	for result := range l.info.TypeOf(e.Fun).Underlying().(*types.Signature).Results().Variables() {
		zeros = append(zeros, ir.Const(l.typeOf(result.Type(), e.Pos()), 0))
	}
	return zeros
}

func (l *lowerer) receiver(e *ast.SelectorExpr, s *types.Selection) *ir.Var {
	if len(s.Index()) > 1 {
		l.refuse(e.Pos(), "the core has no promoted methods")
	}
	if isAggregate(s.Recv()) {
		return l.objectAt(e.X)
	}
	return l.expr(e.X)
}

func (l *lowerer) builtin(name string, e *ast.CallExpr) *ir.Var {
	t := l.info.TypeOf(e.Args[0])
	switch name {
	case "len", "cap":
		return l.length(l.holder(e.Args[0]))
	case "new":
		return l.New(l.layoutOf(t, e.Pos()), abi.HeaderSize+ir.Align(l.shapeOf(t, e.Pos()).size))
	case "make":
		if len(e.Args) == 2 {
			n := l.expr(e.Args[1])
			if ir.Wide(n.Type) {
				n = l.Select(l.OpN(ir.GtU, n, 1<<32-1), ir.Int(-1), l.Unary(ir.Wrap, n))
			}
			return l.Core("heap.NewVector", ir.Int(l.layoutOf(t, e.Pos())), n)
		}
	case "min", "max":
		operator := map[string]token.Token{"min": token.LSS, "max": token.GTR}[name]
		values := l.values(e.Args)
		best := values[0]
		for _, v := range values[1:] {
			best = l.Select(l.binary(operator, l.info.TypeOf(e), v, best), v, best)
		}
		return best
	case "panic":
		l.Trap()
		return nil
	case "clear":
		p, n := l.span(e.Args[0])
		l.MemoryFill(l.start(p), ir.Int(0), l.OpN(ir.Mul, n, int64(l.shapeOf(p.typ, e.Pos()).size)))
		return nil
	case "copy":
		to, room := l.span(e.Args[0])
		from, n := l.span(e.Args[1])
		n = l.Select(l.Op(ir.LtU, room, n), room, n)
		element := l.shapeOf(to.typ, e.Pos())
		l.MemoryCopy(l.start(to), l.start(from), l.OpN(ir.Mul, n, int64(element.size)))
		for _, r := range element.runs {
			for i := range r.Count {
				l.Core("heap.CopiedRun", l.OpN(ir.Add, l.start(to), int64(r.Offset+i*r.Stride)), n, ir.Int(element.size), ir.Int(r.Holds))
			}
		}
		return n
	}
	l.refuse(e.Pos(), "the core has no such use of %s", name)
	return nil
}

// span returns the first element and the length of x, x[low:high] or the like.
func (l *lowerer) span(e ast.Expr) (first place, n *ir.Var) {
	slice, ok := ast.Unparen(e).(*ast.SliceExpr)
	if !ok {
		slice = &ast.SliceExpr{X: e}
	}
	whole := l.holder(slice.X)
	low, length := ir.Int(0), l.length(whole)
	high := length
	if slice.Low != nil {
		low = l.Copy(l.narrow(slice.Low))
	}
	if slice.High != nil {
		high = l.narrow(slice.High)
	}
	l.Unlikely(l.Op(ir.Or, l.Op(ir.GtU, low, high), l.Op(ir.GtU, high, length)), l.Trap, nil)
	return l.element(whole, low, false), l.Op(ir.Sub, high, low)
}

func (l *lowerer) start(p place) *ir.Var { return l.OpN(ir.Add, l.address(p), int64(p.offset)) }

// copyBytes makes a new string or []byte of a span of bytes.
func (l *lowerer) copyBytes(e ast.Expr) *ir.Var {
	p, n := l.span(e)
	return l.Core("heap.CopyBytes", p.base, l.OpN(ir.Add, p.index, int64(p.offset)), n)
}
