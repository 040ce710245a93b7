package expand

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// What is written here has no place in the source, so an error in it is reported
// at the program's own call.

// search is the type of the run time's own objects: a search, or a list of contexts.
var search = types.Nil

// A routine is one that is being written or rewritten.
type routine struct{ *tree.Routine }

// A purpose tells one written routine from the others.
type purpose struct {
	job string
	of  any
}

// write returns the routine for a purpose, and the first time has its body written.
func (x *expander) write(p purpose, form *types.Form, body func(*routine) tree.Stmt) *tree.Routine {
	if r := x.written[p]; r != nil {
		return r
	}
	r := &routine{&tree.Routine{Form: form}}
	for _, p := range form.Params {
		r.addParam(p)
	}
	if form.Result != nil {
		form.Kind, r.Result = types.Function, &tree.Var{Type: form.Result, Owner: r.Routine}
	}
	x.written[p], x.program.Routines = r.Routine, append(x.program.Routines, r.Routine)
	x.pending = append(x.pending, func() { r.Body = block(body(r)) })
	return r.Routine
}

func param(t types.Type) *types.Param    { return &types.Param{Type: t} }
func readOnly(t types.Type) *types.Param { return &types.Param{Type: t, Mode: types.ReadOnly} }
func variable(t types.Type) *types.Param { return &types.Param{Type: t, Mode: types.Var} }

func form(result types.Type, params ...*types.Param) *types.Form {
	return &types.Form{Params: params, Result: result}
}

func (r *routine) addParam(p *types.Param) *tree.Use {
	r.Params = append(r.Params, &tree.Var{Type: p.Type, Owner: r.Routine, Ref: p.Mode != types.Value})
	return r.param(len(r.Params) - 1)
}

func (r *routine) param(i int) *tree.Use { return use(r.Params[i]) }

func (r *routine) params() (all []tree.Expr) {
	for i := range r.Params {
		all = append(all, r.param(i))
	}
	return all
}

func (r *routine) local(t types.Type) *tree.Use {
	r.Locals = append(r.Locals, &tree.Var{Type: t, Owner: r.Routine})
	return use(r.Locals[len(r.Locals)-1])
}

// gives makes e the result, if r has one.
func (r *routine) gives(e tree.Expr) tree.Stmt {
	if r.Result == nil {
		return do(e)
	}
	return set(use(r.Result), e)
}

// each runs a statement for every element of an array.
func (r *routine) each(array tree.Expr, body func(element tree.Expr) tree.Stmt) tree.Stmt {
	if t, ok := array.Type().(*types.Dynamic); ok {
		i := r.local(types.Integer)
		last := &tree.Binary{Typed: typed(types.Integer), Op: tree.Subtract, X: &tree.Length{Typed: typed(types.Integer), Of: array}, Y: integer(1)}
		return &tree.For{Var: i.Var, From: integer(0), To: last, Body: body(&tree.Element{Typed: typed(t.Elem), Of: array, Index: i})}
	}
	t := array.Type().(*types.Array)
	i := r.local(t.Index)
	from, to := bounds(array)
	return &tree.For{Var: i.Var, From: from, To: to, Body: body(&tree.Index{Typed: typed(t.Elem), Array: array, Index: i})}
}

func bounds(array tree.Expr) (low, high tree.Expr) {
	index := array.Type().(*types.Array).Index
	if types.IsOpen(array.Type()) {
		return &tree.Bound{Typed: typed(index.Host), Array: array}, &tree.Bound{Typed: typed(index.Host), Array: array, High: true}
	}
	return constant(index.Host, index.Low), constant(index.Host, index.High)
}

func typed(t types.Type) tree.Typed { return tree.Typed{T: t} }

// placedAt gives a written expression the place of the one that it stands for.
func placedAt(at source.Pos, e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Runtime:
		e.At = at
	case *tree.Call:
		e.At = at
	case *tree.Builtin:
		e.At = at
	case *tree.New:
		e.At = at
	case *tree.Select:
		e.At = at
	}
	return e
}

func use(v *tree.Var) *tree.Use                  { return &tree.Use{Typed: typed(v.Type), Var: v} }
func constant(t types.Type, value any) tree.Expr { return &tree.Const{Typed: typed(t), Value: value} }
func integer(n int) tree.Expr                    { return constant(types.Integer, int64(n)) }
func null(t types.Type) tree.Expr                { return constant(t, nil) }

func truth(b bool) tree.Expr {
	if b {
		return constant(types.Boolean, int64(1))
	}
	return constant(types.Boolean, int64(0))
}

func binary(op tree.Operator, x, y tree.Expr) tree.Expr {
	return &tree.Binary{Typed: typed(types.Boolean), Op: op, X: x, Y: y}
}

func equal(x, y tree.Expr) tree.Expr  { return binary(tree.Equal, x, y) }
func both(x, y tree.Expr) tree.Expr   { return binary(tree.And, x, y) }
func either(x, y tree.Expr) tree.Expr { return binary(tree.Or, x, y) }
func isNil(p tree.Expr) tree.Expr     { return equal(p, null(p.Type())) }
func notNil(p tree.Expr) tree.Expr    { return binary(tree.NotEqual, p, null(p.Type())) }

func builtin(t types.Type, op tree.Op, args ...tree.Expr) tree.Expr {
	return &tree.Builtin{Typed: typed(t), Op: op, Args: args}
}

func converted(e tree.Expr, how tree.Conversion, t types.Type) tree.Expr {
	return &tree.Convert{Typed: typed(t), How: how, X: e}
}

func selected(record tree.Expr, f *types.Field) tree.Expr {
	return &tree.Select{Typed: typed(f.Type), Record: record, Field: f}
}

func pointee(p tree.Expr) tree.Expr {
	return &tree.Deref{Typed: typed(p.Type().(*types.Pointer).Target()), Pointer: p}
}

// pointeeAs is what a multi-type pointer leads to, which is checked to be a t.
func pointeeAs(p tree.Expr, t types.Type) tree.Expr {
	return pointee(converted(p, tree.Widen, types.PointerTo(types.Heap, t)))
}

func boxed(value tree.Expr) *tree.New {
	return &tree.New{Typed: typed(types.PointerTo(types.Heap, value.Type())), Target: value.Type(), Value: value}
}

func call(r *tree.Routine, args ...tree.Expr) *tree.Call {
	return &tree.Call{Typed: typed(r.Form.Result), Routine: r, Form: r.Form, Args: args}
}

// core calls a function of the Pascal run time.
func core(result types.Type, name string, args ...tree.Expr) tree.Expr {
	return &tree.Runtime{Typed: typed(result), Name: "telos." + name, Args: args}
}

// method calls one of the run time's methods of a search.
func method(result types.Type, name string, args ...tree.Expr) tree.Expr {
	return &tree.Runtime{Typed: typed(result), Name: "database.Search." + name, Args: args}
}

func described(t types.Type) tree.Expr { return &tree.Described{Typed: typed(search), Of: t} }
func numberOf(t types.Type) tree.Expr  { return core(types.Integer, "StoredNumber", described(t)) }

func whole(e tree.Expr) tree.Expr {
	if d, ok := e.(*tree.Deref); types.IsOpen(e.Type()) && (!ok || tree.InDatabase(d) != nil) {
		e = pointee(boxed(e))
	}
	return &tree.Whole{Typed: typed(search), X: e}
}

// block leaves out the statements that are nil.
func block(list ...tree.Stmt) *tree.Block {
	b := &tree.Block{}
	for _, s := range list {
		if s != nil {
			b.List = append(b.List, s)
		}
	}
	return b
}

func do(e tree.Expr) tree.Stmt              { return &tree.Do{X: e} }
func set(target, value tree.Expr) tree.Stmt { return &tree.Assign{Target: target, Value: value} }

func when(cond tree.Expr, then ...tree.Stmt) *tree.If {
	return &tree.If{Cond: cond, Then: block(then...)}
}
