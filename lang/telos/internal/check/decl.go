package check

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// block checks the declarations and statements of the current routine.
func (c *checker) block(b *syntax.Block) {
	r := c.routine
	c.region, c.ways, c.caught = nil, nil, nil
	c.declarations(b)
	c.requireBodies(c.scope, "")
	if b.Indexing != nil {
		c.indexing = true
		r.Indexing = block(b.Indexing.Pos(), c.stmt(b.Indexing))
		c.indexing = false
	}
	body := b.Body.(*syntax.Compound)
	switch {
	case r.Form.Kind == types.Team:
		r.Body = block(body.Pos(), c.install(body))
	case body.Handlers != nil:
		r.Body = block(body.Pos(), c.stmt(body))
	default:
		r.Body = c.sequence(body.Pos(), body.List, true)
	}
	r.End = b.End
	if r.first != nil || r.exit != nil {
		r.Body = block(body.Pos(), append(r.first, r.Body)...)
	}
	if r.exit != nil {
		r.Body.List = append(r.Body.List, &tree.Labeled{Placed: placed(b.End), Label: r.exit})
	}
}

func (c *checker) declarations(b *syntax.Block) {
	c.scope.headings, c.scope.lost = map[string]*syntax.Heading{}, b.Lost
	for _, d := range slices.Backward(b.Decls) {
		if r, ok := d.(*syntax.RoutineDecl); ok {
			c.scope.headings[r.Name.Key] = r.Heading
		}
	}
	for _, d := range b.Decls {
		c.try(func() { c.declaration(d) })
	}
}

func (c *checker) declaration(d syntax.Decl) {
	switch d := d.(type) {
	case *syntax.LabelDecl:
		for _, name := range d.Labels {
			c.labelDecl(name)
		}
	case *syntax.ConstDecl:
		c.declareAs(d.Name, func() object { return c.constDecl(d) })
	case *syntax.TypePart:
		c.typePart(d)
	case *syntax.VarDecl:
		c.varDecl(d)
	case *syntax.EventDecl:
		c.eventDecl(d)
	case *syntax.RoutineDecl:
		c.routineDecl(d)
	case *syntax.HeaderDecl:
		c.headerDecl(d)
	case *syntax.CapsuleBody:
		c.capsuleBody(d)
	}
}

func (c *checker) typePart(part *syntax.TypePart) {
	var pending []func()
	c.scope.pending = &pending
	for _, d := range part.Defs {
		if spec, ok := d.Type.(*syntax.Capsule); ok {
			c.try(func() { c.capsuleDef(d.Name, spec) })
			continue
		}
		c.declareAs(d.Name, func() object {
			t := c.typeOrForm(d)
			if types.NameOf(t) == "" && !types.IsDynamic(t) {
				types.Christen(t, c.qualify(d.Name.Text))
				c.formal[t] = c.abstract
			}
			return &typeName{t}
		})
	}
	c.scope.pending = nil
	for _, resolve := range pending {
		c.try(resolve)
	}
}

func (c *checker) typeOrForm(d *syntax.TypeDef) types.Type {
	switch t := d.Type.(type) {
	case *syntax.Heading:
		return c.signature(t)
	case *syntax.Record:
		c.defining = &types.Record{Named: types.Named{Name: d.Name.Text}, Packed: t.Packed}
		r := c.defining
		r.Fields, r.Variants = c.fieldList(r, t.Fields, nil)
		r.Name, c.defining = "", nil
		return c.measured(t, r)
	case *syntax.Name:
		// Without parameters, these forms look like the names of types.
		if kind, ok := map[string]types.RoutineKind{"coroutine": types.Coroutine, "overseer": types.Overseer}[t.Key]; ok && c.find(t) == nil {
			return &types.Form{Kind: kind}
		}
		if named, ok := c.lookup(t).(*typeName); ok {
			return named.typ
		}
	}
	return c.typ(d.Type)
}

func (c *checker) varDecl(d *syntax.VarDecl) {
	var t types.Type
	ok := c.try(func() {
		t = c.storable(d.Type)
		if d.Relative && types.PointerIn(t, types.Object) != nil {
			c.fail(d.Type.Pos(), "a database object pointer may not be relative: its object already is")
		}
		if d.Relative && c.holdsFile(t) {
			c.fail(d.Type.Pos(), "a file may not be relative, since it cannot be copied")
		}
	})
	for _, name := range d.Names {
		if !ok {
			c.declare(name, broken{})
			continue
		}
		v := &tree.Var{Name: name.Text, Pos: name.Pos(), Type: t}
		switch {
		case d.Relative:
			c.program.Relatives = append(c.program.Relatives, v)
		case c.routine == c.main:
			c.program.Globals = append(c.program.Globals, v)
		default:
			v.Owner = c.routine.Routine
			c.routine.Locals = append(c.routine.Locals, v)
		}
		c.declare(name, &variable{Var: v, relative: d.Relative})
		if d.Initial != nil {
			c.initialise(v, d.Relative, d.Initial)
		}
	}
}

// requireBodies reports each routine and capsule of s that has no body.
func (c *checker) requireBodies(s *scope, why string) {
	for _, e := range s.order {
		missing := false
		if r, ok := e.object.(*routine); ok {
			missing = r.awaitsBody && r.heading.Name == e.name
		} else if def := c.capsuleOf(e.object); def != nil {
			missing = def.name == e.name && def.body == nil && def.needsBody()
		}
		if missing && !c.mayBeLost(e.name) {
			c.report(e.name.Pos(), "the body of %s is missing%s", e.name.Text, why)
		}
	}
}

// constant checks an expression whose value must be known now.
func (c *checker) constant(x syntax.Expr) *tree.Const {
	if o := c.resolve(x); o != nil {
		if _, ok := o.(*constant); !ok && (c.Strict || !isStandard(o)) {
			c.fail(x.Pos(), "%s is %s, not a constant", spell(x), o.kind())
		}
	}
	if signed, ok := x.(*syntax.Unary); ok {
		c.constant(signed.X)
	}
	k := evaluated(c.expr(x))
	if k == nil || k.Value == nil {
		c.fail(x.Pos(), "a constant is needed here")
	}
	return k
}

// ordinalConstant returns the value of a constant that must be of t's host.
func (c *checker) ordinalConstant(x syntax.Expr, t *types.Ordinal) int64 {
	k := c.constant(x)
	if !compatibleOrdinals(k.T, t) {
		c.fail(x.Pos(), "a constant of type %s is needed here, not %s", t.Host, k.T)
	}
	return k.Value.(int64)
}
