package check

import (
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
