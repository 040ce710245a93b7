package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func typed(at source.Pos, t types.Type) tree.Typed { return tree.Typed{At: at, T: t} }

func placed(at source.Pos) tree.Placed { return tree.Placed{At: at} }

func use(at source.Pos, v *tree.Var) tree.Expr { return &tree.Use{Typed: typed(at, v.Type), Var: v} }

func constOf(at source.Pos, t types.Type, value any) *tree.Const {
	return &tree.Const{Typed: typed(at, t), Value: value}
}

func truth(at source.Pos, b bool) *tree.Const {
	if b {
		return constOf(at, types.Boolean, int64(1))
	}
	return constOf(at, types.Boolean, int64(0))
}

func builtin(at source.Pos, t types.Type, op tree.Op, args ...tree.Expr) tree.Expr {
	return &tree.Builtin{Typed: typed(at, t), Op: op, Args: args}
}

func binary(at source.Pos, t types.Type, op tree.Operator, x, y tree.Expr) tree.Expr {
	return &tree.Binary{Typed: typed(at, t), Op: op, X: x, Y: y}
}

func converted(x tree.Expr, how tree.Conversion, t types.Type) tree.Expr {
	return &tree.Convert{Typed: typed(x.Pos(), t), How: how, X: x}
}

func selected(at source.Pos, record tree.Expr, f *types.Field) tree.Expr {
	return &tree.Select{Typed: typed(at, f.Type), Record: record, Field: f}
}

func indexed(array, index tree.Expr) tree.Expr {
	return &tree.Index{Typed: typed(index.Pos(), array.Type().(*types.Array).Elem), Array: array, Index: index}
}

func pointee(at source.Pos, pointer tree.Expr) *tree.Deref {
	return &tree.Deref{Typed: typed(at, pointer.Type().(*types.Pointer).Target()), Pointer: pointer}
}

// boxed makes a heap object of a value, and gives the pointer.
func boxed(value tree.Expr) tree.Expr {
	t := value.Type()
	return &tree.New{Typed: typed(value.Pos(), types.PointerTo(types.Heap, t)), Target: t, Value: value}
}

func callOf(at source.Pos, r *tree.Routine, args ...tree.Expr) *tree.Call {
	return &tree.Call{Typed: typed(at, r.Form.Result), Routine: r, Form: r.Form, Args: args}
}

func block(at source.Pos, list ...tree.Stmt) *tree.Block {
	return &tree.Block{Placed: placed(at), List: list}
}

func do(x tree.Expr) tree.Stmt { return &tree.Do{Placed: placed(x.Pos()), X: x} }

func perform(at source.Pos, op tree.Op, args ...tree.Expr) tree.Stmt {
	return do(builtin(at, nil, op, args...))
}

func set(target, value tree.Expr) tree.Stmt {
	return &tree.Assign{Placed: placed(target.Pos()), Target: target, Value: value}
}

func when(cond tree.Expr, then tree.Stmt) tree.Stmt {
	return &tree.If{Placed: placed(cond.Pos()), Cond: cond, Then: then}
}

func after(first tree.Stmt, value tree.Expr) tree.Expr {
	return &tree.After{Typed: typed(value.Pos(), value.Type()), Do: first, Value: value}
}

func runError(at source.Pos, message string) tree.Stmt {
	return perform(at, tree.Fail, constOf(at, types.StringOf(len(message)), message))
}

// temporary adds a variable to the current routine.
func (c *checker) temporary(at source.Pos, t types.Type) *tree.Use {
	v := &tree.Var{Pos: at, Type: t, Owner: c.routine.Routine}
	c.routine.Locals = append(c.routine.Locals, v)
	return &tree.Use{Typed: typed(at, t), Var: v}
}

// A prelude evaluates expressions once, in order, ahead of a statement that
// may then use them often or in another order.
type prelude struct {
	c     *checker
	wraps []func(tree.Stmt) tree.Stmt
}

func (p *prelude) first(s tree.Stmt) {
	p.wraps = append(p.wraps, func(rest tree.Stmt) tree.Stmt { return block(s.Pos(), s, rest) })
}

func (p *prelude) last(s tree.Stmt) {
	p.wraps = append(p.wraps, func(rest tree.Stmt) tree.Stmt { return block(rest.Pos(), rest, s) })
}

// value keeps the value of x, which may be nil. An open array is kept by reference.
func (p *prelude) value(x tree.Expr) tree.Expr {
	switch x.(type) {
	case nil, *tree.Const, *tree.Closure:
		return x
	}
	if _, routine := x.Type().(*types.Form); routine {
		return x
	}
	if types.IsOpen(x.Type()) {
		if view, ok := x.(*tree.Convert); ok {
			return converted(p.keep(view.X), view.How, view.T)
		}
		if !tree.IsPlace(x) {
			x = pointee(x.Pos(), boxed(x))
		}
		return p.keep(x)
	}
	v := p.c.temporary(x.Pos(), x.Type())
	p.first(set(v, x))
	return v
}

// keep keeps the variable that x denotes, or its value if it denotes none.
func (p *prelude) keep(x tree.Expr) tree.Expr {
	if _, entire := x.(*tree.Use); entire {
		return x
	}
	if !tree.IsPlace(x) {
		return p.value(x)
	}
	if tree.InDatabase(x) != nil {
		return p.path(x)
	}
	v := &tree.Var{Pos: x.Pos(), Type: x.Type(), Owner: p.c.routine.Routine, Ref: true}
	p.wraps = append(p.wraps, func(rest tree.Stmt) tree.Stmt {
		return &tree.With{Placed: placed(x.Pos()), Var: v, Place: x, Body: rest}
	})
	return use(x.Pos(), v)
}

// path keeps the pointer and indexes that lead to a place in the database.
func (p *prelude) path(x tree.Expr) tree.Expr {
	switch x := x.(type) {
	case *tree.Index:
		return &tree.Index{Typed: x.Typed, Array: p.path(x.Array), Index: p.value(x.Index)}
	case *tree.Select:
		return &tree.Select{Typed: x.Typed, Record: p.path(x.Record), Field: x.Field}
	}
	d := x.(*tree.Deref)
	return &tree.Deref{Typed: d.Typed, Context: p.value(d.Context), Pointer: p.value(d.Pointer)}
}

// stmt puts the prelude around s.
func (p *prelude) stmt(s tree.Stmt) tree.Stmt {
	for _, wrap := range slices.Backward(p.wraps) {
		s = wrap(s)
	}
	p.wraps = nil
	return s
}

// expr puts the prelude around the evaluation of x.
func (p *prelude) expr(x tree.Expr) tree.Expr {
	if len(p.wraps) == 0 {
		return x
	}
	v := p.c.temporary(x.Pos(), x.Type())
	return after(p.stmt(set(v, x)), v)
}
