package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// inside reports whether the present place is within the text of i. Everywhere is inside nil.
func (c *checker) inside(i *instance) bool {
	for at := c.capsule; at != nil; at = at.def.at.capsule {
		if at == i {
			return true
		}
	}
	return i == nil
}

// visible reports whether a field or a capsule's entry may be named here.
func (c *checker) visible(member any) bool { return c.inside(c.guard[member]) }

func (c *checker) requireVisible(at source.Pos, member any, name string) {
	if !c.visible(member) {
		c.fail(at, "%s is not exported from the capsule %s", name, c.guard[member].def.name.Text)
	}
}

// exports hides what a specification declares, but for its routines and its Exports.
func (c *checker) exports(i *instance) {
	around := i.def.at.capsule
	for _, e := range i.scope.order {
		c.guard[e] = i
		if r, ok := e.object.(*routine); ok && r.capsule == i && r.heading != nil {
			c.guard[e] = around
		}
	}
	c.export(i, i.def.spec.Exports, around)
	if i.def.exported != nil {
		i.def.exported(i)
	}
}

// export makes members of i visible throughout the capsule to.
func (c *checker) export(i *instance, items []*syntax.Export, to *instance) {
	for _, item := range items {
		c.try(func() {
			name := item.Name
			e, f := i.scope.names[name.Key], c.fields[i.header][name.Key]
			c.names.used(name, e)
			c.names.usedField(name.Pos(), f)
			if e == nil && f == nil && !i.lost {
				c.fail(name.Pos(), "the capsule %s defines nothing named %s", i.def.name.Text, name.Text)
			}
			if f != nil {
				if types.Holds(f.Type, func(t types.Type) bool { return types.PointerIn(t, types.Process) != nil }) {
					c.fail(name.Pos(), "a header variable of a process reference type may not be exported")
				}
				c.reveal(name, f, to)
				c.exportParts(i, f.Type, item, to)
			}
			if e == nil {
				return
			}
			c.reveal(name, e, to)
			switch o := e.object.(type) {
			case *typeName:
				c.exportParts(i, o.typ, item, to)
			case *capsule:
				c.exportGeneric(o, item, to)
			default:
				c.exportParts(i, nil, item, to)
			}
		})
	}
}

func (c *checker) reveal(name *syntax.Name, member any, to *instance) {
	c.requireVisible(name.Pos(), member, name.Text)
	if c.guard[member] != nil {
		c.guard[member] = to
	}
}

// exportParts exports the names listed in brackets after a type or a header variable.
func (c *checker) exportParts(i *instance, t types.Type, item *syntax.Export, to *instance) {
	if item.Inner == nil {
		return
	}
	switch t := t.(type) {
	case *types.Array:
		c.exportParts(i, t.Elem, item, to)
	case *types.Ordinal:
		c.export(i, item.Inner, to)
	case *types.Record:
		if inner := c.instances[t]; inner != nil && inner.def != nil {
			c.export(inner, item.Inner, to)
			return
		}
		for _, part := range item.Inner {
			f := c.field(t, part.Name)
			c.reveal(part.Name, f, to)
			c.exportParts(i, f.Type, part, to)
		}
	default:
		c.fail(item.Inner[0].Name.Pos(), "%s has no parts to export", item.Name.Text)
	}
}

// exportGeneric exports parts of each instance of an inner capsule, now and to come.
func (c *checker) exportGeneric(def *capsule, item *syntax.Export, to *instance) {
	here := c.where
	def.exported = func(i *instance) {
		defer c.restore(c.where)
		c.where = here
		c.export(i, item.Inner, to)
	}
	for _, i := range def.instances {
		def.exported(i)
	}
}

// member finds T$name.
func (c *checker) member(x *syntax.Qualified) object {
	if def, ok := c.resolve(x.X).(*container); ok {
		return c.containerOperation(def, x.Name)
	}
	t := c.namedType(x.X)
	if def := c.containerOf(t); def != nil && (c.capsule == nil || def.operations[x.Name.Key] != nil) {
		return c.containerOperation(def, x.Name)
	}
	i := c.instanceOf(t)
	if i == nil {
		if token, ok := operatorNamed(x.Name.Key); ok && c.capsule != nil && slices.Contains(c.capsule.args, t) {
			return c.plainOperator(x.Pos(), t, token)
		}
		c.fail(x.Pos(), "%s is not a capsule type, so $ cannot follow it", spell(x.X))
	}
	e := i.scope.names[x.Name.Key]
	c.names.used(x.Name, e)
	switch {
	case e == nil && i.def == nil:
		c.fail(x.Name.Pos(), "%s is not among the operations required of %s", x.Name.Text, t)
	case e == nil && c.fields[i.header][x.Name.Key] != nil:
		c.fail(x.Name.Pos(), "%s is a header variable: select it from a variable of the capsule's type", x.Name.Text)
	case e == nil:
		c.fail(x.Name.Pos(), "the capsule %s exports nothing named %s%s", t, x.Name.Text, source.Suggest(x.Name.Text, func(yield func(string) bool) {
			for _, e := range i.scope.order {
				if c.visible(e) && !yield(e.name.Text) {
					return
				}
			}
		}))
	}
	c.requireVisible(x.Name.Pos(), e, x.Name.Text)
	if _, lost := e.object.(broken); lost {
		panic(c.backOut())
	}
	return e.object
}
