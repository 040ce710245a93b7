package check

import (
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// withArguments completes a call. If it has handlers, the arguments are
// evaluated first, since the handlers cover only the routine.
func (c *checker) withArguments(in *invocation, call *tree.Call) *tree.Call {
	call.Args = c.arguments(in, call.Form, c.argument)
	if in.handlers == nil {
		return call
	}
	call.Callee = in.value(call.Callee)
	for i, p := range call.Form.Params {
		if p.Mode == types.Value {
			call.Args[i] = in.value(call.Args[i])
		} else if value, ok := call.Args[i].(*tree.After); ok && call.Routine != nil && tree.IsStoredObject(value) {
			call.Args[i] = asValue(in.keep(value.Value))
		} else {
			call.Args[i] = in.keep(call.Args[i])
		}
	}
	return call
}

// arguments checks each actual parameter with pass, after gathering any variable argument list.
func (c *checker) arguments(in *invocation, form *types.Form, pass func(*invocation, *types.Param, operand) tree.Expr) []tree.Expr {
	operands := c.actuals(in, form)
	args := make([]tree.Expr, len(operands))
	for i, p := range form.Params {
		args[i] = pass(in, p, operands[i])
		a, _ := p.Type.(*types.Array)
		if i > 0 && a != nil && a.Open && a.Family == nil && form.Params[i-1].Type == a && !sameBounds(operands[i-1].Type(), operands[i].Type()) {
			c.fail(operands[i].Pos(), "%s and %s share their bounds, so their arguments must have one type", form.Params[i-1].Name, p.Name)
		}
	}
	return args
}

func sameBounds(s, t types.Type) bool {
	a, ok := s.(*types.Array)
	b, alsoOK := t.(*types.Array)
	return s == t || ok && alsoOK && !a.Open && !b.Open && (conforms(a, b) || types.IsString(a) && types.IsString(b) && boundsFit(a, b))
}

// actuals gives one operand for each of the form's parameters.
func (c *checker) actuals(in *invocation, form *types.Form) []operand {
	n, list := len(form.Params), listParameter(form)
	args, rest := in.args, in.rest
	switch {
	case rest != nil && (list == nil || n == 1):
		c.fail(rest[0].Pos(), "a list after \";\" needs a last parameter, after others, that is a variable-size array and not var")
	case rest != nil:
		n--
	case list != nil && n == 1 && len(args) > 0:
		values := c.operands(args)
		if a, ok := values[0].Type().(*types.Array); len(args) == 1 && (ok && conforms(a, list) || (isText(values[0].Expr) || values[0].Type() == types.String) && types.IsString(list)) {
			return values
		}
		return []operand{c.argumentList(values, list)}
	}
	if len(args) != n && (len(args) > n || c.defaults[form.Params[len(args)]] == nil) {
		hint := ""
		if list != nil && rest == nil && len(args) > n {
			hint = `: put ";" before the values of the last`
		} else if _, named := in.object.(*routine); named && len(args) == 0 {
			hint = " (Ref makes a reference to a routine)"
		}
		c.fail(in.at, "%s takes %s, not %d%s", in.name, plural(n, "argument"), len(args), hint)
	}
	operands := make([]operand, n, n+1)
	for i, x := range args {
		if wanted, ok := form.Params[i].Type.(*types.Form); ok {
			operands[i] = operand{Expr: c.routineArgument(x, wanted), source: x}
		} else if in.checked != nil && in.checked[i].Expr != nil {
			operands[i] = in.checked[i]
		} else {
			operands[i] = c.operandFor(x, form.Params[i].Type)
		}
	}
	for i := len(args); i < n; i++ {
		if operands[i] = (operand{Expr: c.defaults[form.Params[i]], source: in.callee}); operands[i].Expr == nil {
			c.fail(in.at, "%s needs a value for %s", in.name, form.Params[i].Name)
		}
	}
	if rest != nil {
		operands = append(operands, c.argumentList(c.operands(rest), list))
	}
	return operands
}

func (c *checker) operands(list []syntax.Expr) []operand {
	operands := make([]operand, len(list))
	for i, x := range list {
		operands[i] = c.operand(x)
	}
	return operands
}

// operandFor is operand, but reads [a, b] as an array where a dynamic one is
// wanted, and explains a routine's name where a reference is.
func (c *checker) operandFor(x syntax.Expr, t types.Type) operand {
	if list, ok := x.(*syntax.SetOf); ok && types.DynamicOf(t, types.List) != nil {
		return operand{Expr: c.listLiteral(x.Pos(), t.(*types.Dynamic), list.Members), source: x}
	}
	if types.PointerIn(t, types.Routine) != nil {
		if r, ok := c.resolve(x).(*routine); ok && (types.PointerIn(r.Form.Result, types.Routine) == nil || len(r.Form.Params) > 0) {
			if c.FreePascal {
				return operand{Expr: c.reference(x.Pos(), r.Routine), source: x}
			}
			c.fail(x.Pos(), "a routine's name is not a reference: write Ref(%s)", spell(x))
		}
	}
	return c.operand(x)
}

// listParameter returns the type of the last parameter if a list of values may stand for it.
func listParameter(form *types.Form) *types.Array {
	if n := len(form.Params); n > 0 && form.Params[n-1].Mode != types.Var {
		if a, ok := form.Params[n-1].Type.(*types.Array); ok && a.Open && a.Family != nil && a.Rank == 1 {
			return a
		}
	}
	return nil
}

func (c *checker) argumentList(values []operand, list *types.Array) operand {
	at := values[0].Pos()
	return operand{Expr: c.arrayFrom(at, list, constOf(at, list.Index, list.Index.Low), values), source: values[0].source}
}

func (c *checker) argument(in *invocation, p *types.Param, o operand) tree.Expr {
	if _, routine := p.Type.(*types.Form); routine {
		return o.Expr
	}
	switch p.Mode {
	case types.Var:
		return c.varArgument(in, o, p.Type)
	case types.ReadOnly:
		if o.packed && tree.IsPlace(o.Expr) && !c.FreePascal {
			c.fail(o.source.Pos(), "a component of a packed variable may not be a ReadOnly argument")
		}
		if o.pattern == nil && o.wide == nil && types.Same(o.Type(), p.Type) && tree.InDatabase(o.Expr) == nil {
			return o.Expr
		}
		x := exactly(c.assignable(o, p.Type), p.Type)
		if tree.InDatabase(x) != nil {
			return asValue(x)
		}
		return x
	}
	if a, ok := o.Type().(*types.Array); ok && a.Open && a.Family == nil && types.IsOpen(p.Type) {
		c.convenience(o.Pos(), "a conformant array may not be passed on by value")
	}
	x := c.assignable(o, p.Type)
	if in.owner != nil && in.owner.header == p.Type && c.capsuleOperator(p.Type, syntax.Becomes) == nil {
		return x // a capsule may take its own objects by value
	}
	return c.copied(x)
}

// varArgument checks a variable that is passed by var as a t.
func (c *checker) varArgument(in *invocation, o operand, t types.Type) tree.Expr {
	at, name := o.source.Pos(), spell(o.source)
	c.changeable(o)
	if o.packed && !c.FreePascal {
		c.fail(at, "a component of a packed variable may not be passed by var")
	}
	if s, ok := o.Expr.(*tree.Select); ok && s.Field.TagOf != nil && !c.FreePascal {
		c.fail(at, "a tag field may not be passed by var")
	}
	if o.variable != nil {
		o.variable.shared = true
	}
	if o.wide != nil {
		if in.lingers || !types.Same(o.Type(), t) {
			c.fail(at, "%s may not be passed by var here, since that could change its type", name)
		}
		// The routine gets a variable of the narrow type, which no alias can widen.
		wide := in.keep(o.wide)
		narrow := in.value(narrowed(asPointer(wide), t.(*types.Pointer).Target()))
		in.last(set(wide, converted(narrow, tree.Widen, wide.Type())))
		return narrow
	}
	if types.Same(o.Type(), t) {
		return o.Expr
	}
	a, ok := o.Type().(*types.Array)
	if b, alsoOK := t.(*types.Array); ok && alsoOK && (conforms(a, b) || c.FreePascal && alike(a, b)) {
		return converted(o.Expr, tree.Rebound, t)
	}
	if isStringVariable(t) && isStringVariable(o.Type()) && !in.lingers {
		return c.standIn(in, o.Expr, t)
	}
	if list := types.DynamicOf(t, types.List); ok && list != nil && a.Elem == list.Elem && !in.lingers {
		return c.copyInAndOut(in, o.Expr, list)
	}
	if c.FreePascal && sameValues(o.Type(), t) {
		return o.Expr
	}
	c.fail(at, "a var argument must have just the type %s, and %s is %s%s", t, name, o.Type(), c.advice(o.Expr, t))
	return nil
}

// routineArgument checks the argument for one of Pascal's routine parameters.
func (c *checker) routineArgument(x syntax.Expr, wanted *types.Form) tree.Expr {
	var value tree.Expr
	var form *types.Form
	switch o := c.resolve(x).(type) {
	case *routine:
		value, form = &tree.Closure{Typed: typed(x.Pos(), wanted), Routine: o.Routine}, o.Form
	case *variable:
		value = use(x.Pos(), o.Var)
		form, _ = o.Type.(*types.Form)
	case *standard:
		c.fail(x.Pos(), "a standard routine may not be an argument: wrap %s in a routine of your own", spell(x))
	}
	if form == nil {
		c.fail(x.Pos(), "the name of %s is needed here", article(wanted.Kind))
	}
	if why := incongruity(form, wanted); why != "" {
		c.fail(x.Pos(), "%s does not fit this parameter: %s", spell(x), why)
	}
	return value
}
