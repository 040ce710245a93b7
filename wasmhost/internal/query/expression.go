package query

import (
	"maps"
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/wire"
)

// An expression is the form of a test. It has no loop and no effect, and never fails: a
// function that is given the wrong kind of value gives NIL. So it may be tried at any time.
type expression struct {
	function  *function // or nil for a variable or a constant
	arguments []*expression
	variable  int // or -1
	constant  Cell
	uses      varSet
	values    []Cell // room for the arguments
}

func (c *compiler) expression(form *wire.Value, bound varSet) *expression {
	constant := func(v *wire.Value) *expression { return &expression{variable: -1, constant: cellOf(*v)} }
	switch given := c.argument(form); {
	case given != nil:
		return constant(given)
	case startsWith(form, "?"):
		v := c.boundVariable(form, bound)
		return &expression{variable: v, uses: 1 << v}
	case headed(form, "QUOTE") && len(form.Items) == 2:
		return constant(&form.Items[1])
	case form.Kind == wire.Symbol && !startsWith(form, ":"):
		fail("%s has no value in a test: write ?%[1]s for a variable, or '%[1]s for the symbol", form.Text)
	case len(form.Items) == 0:
		return constant(form)
	}
	name := form.Items[0].Text
	e := &expression{function: functions[name], variable: -1, values: make([]Cell, len(form.Items)-1)}
	switch n := len(e.values); {
	case form.Kind != wire.List || form.Items[0].Kind != wire.Symbol:
		fail("%s is no test", show(form))
	case e.function == nil:
		fail("a test in the database cannot call %s%s", name, source.Suggest(name, maps.Keys(functions)))
	case n < e.function.least || n > e.function.most:
		fail("%s has the wrong number of arguments", show(form))
	}
	for i := 1; i < len(form.Items); i++ {
		argument := c.expression(&form.Items[i], bound)
		e.arguments, e.uses = append(e.arguments, argument), e.uses|argument.uses
	}
	c.checkKinds(form, e)
	return e
}

// checkKinds refuses a test that the types of fields would make false for every row.
func (c *compiler) checkKinds(form *wire.Value, e *expression) {
	for i, a := range e.arguments {
		if a.variable < 0 || c.variables[a.variable].kind == Absent {
			continue
		}
		v := c.variables[a.variable]
		field := Cell{Kind: v.kind}
		if e.function.wants == numbers && !field.IsNumber() || e.function.wants == texts && !field.IsText() {
			fail("%s cannot take %s, which is %s", show(form), v.field, v.typ)
		}
		for j, b := range e.arguments {
			other := b.constant
			if b.variable >= 0 {
				other.Kind = c.variables[b.variable].kind
			}
			if e.function.wants != alike || i == j || other.Kind <= False {
				continue
			}
			if field.IsNumber() != other.IsNumber() || field.IsText() != other.IsText() {
				fail("%s compares %s, which is %s, with %s", show(form), v.field, v.typ, show(c.given(&form.Items[j+1])))
			}
			if _, target := kindOf(v.typ); b.constant.IsText() && coerce(&b.constant, v.kind) && v.kind == Symbol {
				checkConstant(v.field, target, &b.constant)
			}
		}
	}
}

func (e *expression) value(r *runner) *Cell {
	switch {
	case e.variable >= 0:
		return &r.frame[e.variable]
	case e.function == nil:
		return &e.constant
	}
	work := 2
	for i, a := range e.arguments {
		e.values[i] = *a.value(r)
		work += 1 + len(e.values[i].Text)/e.function.bytesForFuel()
	}
	r.db.Spend(int64(work))
	e.constant = e.function.apply(e.values)
	return &e.constant
}

// A limit says that a variable is at least, or at most, some value, or equals it.
type limit struct {
	variable  int
	value     *expression
	low, high bool
	prefix    bool // the variable starts with the value
}

// limits returns those that a test sets.
func (e *expression) limits() (limits []limit) {
	if e.function == nil || e.function.relation == (relation{}) {
		return nil
	}
	r := e.function.relation
	for pair := range len(e.arguments) - 1 {
		a, b := e.arguments[pair], e.arguments[pair+1]
		limits = append(limits, limit{a.variable, b, !r.less, !r.greater, r.prefix})
		if !r.prefix {
			limits = append(limits, limit{b.variable, a, !r.greater, !r.less, false})
		}
	}
	return slices.DeleteFunc(limits, func(l limit) bool { return l.variable < 0 })
}
