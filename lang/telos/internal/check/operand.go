package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An operand is a checked expression, with what limits its use as a variable.
type operand struct {
	tree.Expr
	source   syntax.Node
	variable *variable // if it is an entire one

	readOnly  string // names the ReadOnly parameter that it is reached through
	frozen    string // why else it may not be changed
	packed    bool   // a component of a packed variable
	inVariant bool
	lasting   bool // part of a global variable or of a heap object
	inHeader  bool // part of a capsule's header

	wide    tree.Expr                  // the multi-type variable that Expr narrows, or nil
	context tree.Expr                  // the c of c.p, or nil
	pattern func(types.Type) tree.Expr // a standard pattern, which waits to learn its type
	// prepare rewrites Expr for a use that may change it, or is nil. A character
	// of a string, or a value in a table, is otherwise only for reading.
	prepare func()
}

// component is the operand for a part of o.
func (o operand) component(x tree.Expr, packed bool) operand {
	return operand{
		Expr: x, readOnly: o.readOnly, frozen: o.frozen, packed: packed,
		inVariant: o.inVariant, lasting: o.lasting, inHeader: o.inHeader, prepare: o.prepare,
	}
}

func (c *checker) operand(x syntax.Expr) operand {
	c.spend(x.Pos())
	o := c.narrow(c.wideOperand(x))
	o.source = x
	if p, ok := o.Type().(*types.Pointer); ok {
		c.complete(x.Pos(), p)
	}
	return o
}

func (c *checker) wideOperand(x syntax.Expr) operand {
	switch x := x.(type) {
	case *syntax.Name, *syntax.Qualified:
		return c.named(x)
	case *syntax.Index:
		return c.index(c.structure(x.X), x)
	case *syntax.Select:
		return c.selection(x)
	case *syntax.Deref:
		return c.deref(c.operand(x.X), x.Pos())
	case *syntax.Call:
		return c.functionCall(c.invocationOf(x))
	case *syntax.Paren:
		inner := c.operand(x.X)
		return operand{Expr: c.load(inner), readOnly: inner.readOnly, pattern: inner.pattern, frozen: "in brackets it is a value"}
	}
	return operand{Expr: c.computed(x)}
}

func (c *checker) named(x syntax.Expr) operand {
	at := x.Pos()
	switch o := c.resolve(x).(type) {
	case *constant:
		return operand{Expr: constOf(at, o.typ, o.value)}
	case *variable:
		if !isCallable(o) {
			return c.entire(at, o)
		}
	case shorthand:
		return o(at)
	case *routine:
		if c.meansResult(o) {
			return c.resultOf(at, o)
		}
	case *standard:
	case errorMessage:
		c.convenience(at, "ErrorMessage may only be written, by write or writeln")
		return operand{Expr: library(at, types.String, "ErrorMessage")}
	default:
		c.fail(at, "%s is %s, not a value", spell(x), o.kind())
	}
	return c.functionCall(c.invocationOf(x))
}

func (c *checker) entire(at source.Pos, v *variable) operand {
	if c.unlisted[v.Var] {
		c.convenience(at, "%s must be listed in the program's heading", v.Name)
	}
	v.used = true
	o := operand{Expr: use(at, v.Var), variable: v, lasting: v.Owner == nil}
	if v.relative {
		o.Expr = &tree.Relative{Typed: typed(at, v.Type), Var: v.Var}
	}
	if v.mode == types.ReadOnly {
		o.readOnly = v.Name
	}
	if v.fixed {
		o.frozen = constIsFrozen
	}
	return o
}

// structure checks what stands before an index or a field's name.
func (c *checker) structure(x syntax.Expr) operand {
	o := c.operand(x)
	if o.variable != nil && o.variable.object {
		o = c.deref(o, x.Pos())
		o.source = x
	}
	if isNiladic(o.Type(), types.Function) {
		return operand{Expr: c.value(o), source: x}
	}
	return o
}

func (c *checker) index(array operand, x *syntax.Index) operand {
	if types.IsDynamic(array.Type()) {
		return c.dynamicElement(array, x)
	}
	a, ok := array.Type().(*types.Array)
	if !ok {
		c.fail(x.Index.Pos(), "%s is %s, not an array%s", spell(x.X), array.Type(), arrowHint(array.Type()))
	}
	if _, literal := array.Expr.(*tree.Const); literal {
		c.convenience(x.Pos(), "a constant may not be indexed")
	}
	i := c.expr(x.Index)
	if !compatibleOrdinals(i.Type(), a.Index) {
		c.fail(x.Index.Pos(), "the index must be %s, not %s", a.Index.Host, i.Type())
	}
	return array.component(indexed(array.Expr, inRange(i, a.Index.Host)), a.Packed)
}

func arrowHint(t types.Type) string {
	if p, ok := t.(*types.Pointer); ok && p.Space <= types.Component {
		return ": follow the pointer with ->"
	}
	return ""
}

func (c *checker) selection(x *syntax.Select) operand {
	if name, ok := x.X.(*syntax.Name); ok {
		if e, ok := c.find(name).(*caught); ok {
			return c.exceptionField(e, x.Name)
		}
	}
	if o, ok := c.eventParameter(x); ok {
		return o
	}
	base := c.structure(x.X)
	switch t := base.Type().(type) {
	case *types.Record:
		return c.selectField(x.Name.Pos(), base, c.field(t, x.Name))
	case *types.Pointer:
		if t.Space == types.Process {
			return c.processParameter(base, x.Name)
		}
		if t.Space == types.Context {
			return c.inContext(base, x.Name)
		}
	}
	if def := c.containerOf(base.Type()); def != nil {
		c.fail(x.Name.Pos(), "%s is not a record: its routines are called as in %s$Count(%[1]s)", spell(x.X), def.name)
	} else if types.IsDynamic(base.Type()) {
		c.fail(x.Name.Pos(), "%s is not a record: its routines are called as in Length(%[1]s)", spell(x.X))
	}
	c.fail(x.Name.Pos(), "%s is %s, not a record%s", spell(x.X), base.Type(), arrowHint(base.Type()))
	return operand{}
}

const (
	headerIsFrozen = "outside its capsule, a header variable may only be read"
	constIsFrozen  = "a const parameter may only be read"
)

func (c *checker) selectField(at source.Pos, record operand, f *types.Field) operand {
	r := record.Type().(*types.Record)
	if tree.InDatabase(record.Expr) != nil {
		if f.Unstored {
			c.fail(at, "%s is Unstored, so it cannot be reached through a database pointer", f.Name)
		}
		if f.Bound {
			c.fail(at, "%s is a bound parameter, which cannot be reached through a database pointer: Fetch the object", f.Name)
		}
	}
	o := record.component(selected(at, record.Expr, f), r.Packed)
	o.inVariant, o.inHeader = o.inVariant || f.Variant != nil, o.inHeader || r.Capsule
	if r.Capsule && !c.inside(c.instances[r]) {
		o.frozen = headerIsFrozen
	}
	if f.Bound {
		o.lasting, o.inVariant = true, false
		if parameterOf(r, f).Mode == types.ReadOnly {
			o.readOnly = f.Name
		}
	}
	return o
}

func (c *checker) deref(o operand, at source.Pos) operand {
	if f, ok := o.Type().(*types.File); ok {
		return o.component(&tree.Buffer{Typed: typed(at, f.Elem), File: o.Expr}, false)
	}
	pointer := c.value(o)
	p, ok := pointer.Type().(*types.Pointer)
	if !ok || p.Space > types.Component {
		c.fail(at, "%s is %s, not a pointer or a file", spell(o.source), pointer.Type())
	}
	c.complete(at, p)
	if p.Target() == nil {
		c.fail(at, "%s is a multi-type pointer: follow it only in a Typecase or a With that names its type", spell(o.source))
	}
	d := pointee(at, pointer)
	if d.Context = o.context; p.Space != types.Heap {
		return operand{Expr: d, frozen: "the database is read-only through a pointer; use Change or Replace"}
	}
	return operand{Expr: d, readOnly: o.readOnly, lasting: true}
}

// expr checks an expression whose value is wanted.
func (c *checker) expr(x syntax.Expr) tree.Expr { return c.value(c.operand(x)) }

// value is load, but calls a reference to a function that has no parameters.
func (c *checker) value(o operand) tree.Expr {
	if o.pattern != nil {
		c.fail(o.Pos(), "%s may stand only where a pattern of a known type is wanted", spell(o.source))
	}
	x := lengthened(c.load(o))
	if !isNiladic(x.Type(), types.Function) {
		return x
	}
	form := x.Type().(*types.Pointer).Target().(*types.Form)
	c.complete(x.Pos(), form)
	return &tree.Call{Typed: typed(x.Pos(), form.Result), Callee: x, Form: form}
}

// isNiladic reports whether t refers to routines of one kind that have no parameters.
func isNiladic(t types.Type, kind types.RoutineKind) bool {
	p := types.PointerIn(t, types.Routine)
	if p == nil {
		return false
	}
	form, _ := p.Target().(*types.Form)
	return form != nil && form.Kind == kind && len(form.Params) == 0
}

// changeable checks a variable that is about to be assigned or passed by var.
func (c *checker) changeable(o operand) operand {
	at, name := o.source.Pos(), spell(o.source)
	switch {
	case o.frozen != "":
		c.fail(at, "%s may not be changed: %s", name, o.frozen)
	case !tree.IsPlace(o.Expr) && o.wide == nil:
		c.fail(at, "%s is not a variable", name)
	case o.readOnly == name:
		c.fail(at, "%s is a ReadOnly parameter, so it may not be assigned or passed by var", name)
	case o.readOnly != "":
		c.fail(at, "%s is reached through the ReadOnly parameter %s, so it may not be assigned or passed by var", name, o.readOnly)
	}
	if o.variable != nil {
		c.threaten(at, o.variable)
	}
	if o.prepare != nil {
		o.prepare()
	}
	c.requireUnpinned(at, o.Expr)
	return o
}
