package check

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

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
