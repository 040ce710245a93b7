package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Control

// parameterRecord is the type Parameters Of form.
func (c *checker) parameterRecord(at source.Pos, form *types.Form) *types.Record {
	if r := c.records[form]; r != nil {
		return r
	}
	c.complete(at, form)
	if form.Kind == types.Team {
		c.fail(at, "a team is not a routine, and has no parameter record")
	}
	if p := form.RoutineParam(); p != nil {
		c.fail(at, "a parameter record cannot hold the routine parameter %s: make it a RoutineRef", p.Name)
	}
	r := types.NewParameterRecord(form)
	for _, f := range r.Fields {
		c.declareField(at, r, f)
	}
	c.records[form] = r
	return r
}

func parameterOf(r *types.Record, f *types.Field) *types.Param {
	return r.Form.Params[slices.Index(r.Fields, f)-1]
}

// boundArgument is the variable that a constructor binds a parameter to. Unless
// the parameter is var, a value will do, and is put in the heap.
func (c *checker) boundArgument(p *types.Param, o operand) tree.Expr {
	if p.Mode == types.Var || p.Mode == types.ReadOnly && o.lasting && !o.inVariant && !o.packed && o.wide == nil &&
		tree.IsPlace(o.Expr) && types.Same(o.Type(), p.Type) {
		return c.bindable(o, p, false)
	}
	return pointee(o.Pos(), boxed(exactly(c.assignable(o, p.Type), p.Type)))
}

// bindable checks the variable that a parameter is to be bound to.
func (c *checker) bindable(o operand, p *types.Param, sibling bool) tree.Expr {
	if p.Mode != types.Var && tree.InDatabase(o.Expr) == nil {
		o.readOnly = ""
		if tree.IsPlace(o.Expr) {
			o.frozen = ""
		}
	}
	x := c.varArgument(&invocation{lingers: true}, o, p.Type)
	if o.inVariant {
		c.fail(o.source.Pos(), "a parameter may not be bound to a variable within a variant")
	}
	if !o.lasting && !sibling {
		c.fail(o.source.Pos(), "a parameter may not be bound to a local variable: only to a global, "+
			"to part of a heap object, or to a field of the record that holds the binding")
	}
	return x
}

// bind makes a Var or ReadOnly `parameter`, of a parameter record or a process, stand for a variable.
//
//telos:builtin Procedure Bind(parameter; Var v)
func (c *checker) bind(in *invocation) tree.Stmt {
	field, v := c.operand(in.args[0]), c.operand(in.args[1])
	if field.wide != nil {
		field.Expr = field.wide
	}
	var p *types.Param
	var holder tree.Expr
	switch x := field.Expr.(type) {
	case *tree.Select:
		if holder = x.Record; x.Field.Bound && tree.IsPlace(holder) {
			p = parameterOf(holder.Type().(*types.Record), x.Field)
		}
	case *tree.ProcessParam:
		if holder = x.Process; x.Form.Params[x.Index].Mode != types.Value {
			p = x.Form.Params[x.Index]
		}
	}
	if p == nil {
		c.fail(in.args[0].Pos(), "Bind needs a var or ReadOnly parameter of a parameter record or of a process")
	}
	if field.frozen != "" || field.readOnly != "" && field.readOnly != p.Name {
		c.changeable(field)
	}
	return perform(in.at, tree.Bind, field.Expr, c.bindable(v, p, whole(holder) != holder && tree.SamePlace(whole(holder), whole(v.Expr))))
}

// whole is the variable that x is a component of, or x.
func whole(x tree.Expr) tree.Expr {
	switch x := x.(type) {
	case *tree.Select:
		if !x.Field.Bound {
			return whole(x.Record)
		}
	case *tree.Index:
		return whole(x.Array)
	}
	return x
}

// recordedCall is the call that a parameter record describes.
func (c *checker) recordedCall(in *invocation, wanted string, kinds ...types.RoutineKind) *tree.Call {
	o := c.operand(in.args[0])
	r, ok := o.Type().(*types.Record)
	if !ok || r.Form == nil || !slices.Contains(kinds, r.Form.Kind) {
		c.fail(o.source.Pos(), "%s needs the parameter record of %s, not %s%s", in.name, wanted, o.Type(), arrowHint(o.Type()))
	}
	record := o.Expr
	if tree.InDatabase(record) != nil {
		record = fetched(record)
	}
	record = in.keep(record)
	call := &tree.Call{Typed: typed(in.at, r.Form.Result), Callee: selected(in.at, record, r.Fields[0]), Form: r.Form}
	for i, f := range r.Fields[1:] {
		arg := selected(in.at, record, f)
		if r.Form.Params[i].Mode == types.Value {
			arg = c.copied(arg)
		}
		call.Args = append(call.Args, arg)
	}
	return call
}

// execute makes the call of a procedure or an overseer that a parameter record describes. A routine that
// is Nil, or a parameter that is not bound, is a RunError.
//
//telos:builtin Procedure Execute(call)
func (c *checker) execute(in *invocation) tree.Stmt {
	call := c.recordedCall(in, "a procedure or an overseer", types.Procedure, types.Overseer)
	in.overseer = call.Form.Kind == types.Overseer
	c.mayLeave(false)
	return do(call)
}

// eval is Execute for a function, and gives its result.
//
//telos:builtin Function Eval(call)
func (c *checker) eval(in *invocation) tree.Expr {
	return c.recordedCall(in, "a function", types.Function)
}
