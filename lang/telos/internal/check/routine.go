package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A routine is a declared routine, a handler, or the main program.
type routine struct {
	*tree.Routine
	outer      *routine // whose text holds it; the main program at the outermost level
	capsule    *instance
	heading    *syntax.Heading
	awaitsBody bool
	forward    bool
	bodyAt     source.Pos
	assigned   bool // a function's result is
	leaves     bool // it has a statement that may leave by another way than its end

	handler  *handler      // if it is one
	suspends []*tree.Block // each holds one Suspend statement of a coroutine
	events   []*event      // that a team handles
	joined   []*routine    // teams that a team includes or enables
	yielding *yielding     // of a team that has a Yield
	copiers  map[types.Type]*tree.Routine

	first      []tree.Stmt // give its variables their first values
	exit       *tree.Label // at its end, if it has an Exit
	overloaded *routine    // the one before it of the same name, or nil
	overload   bool        // its heading says that others may have its name
}

func (r *routine) kind() string { return article(r.Form.Kind) }

// declared returns the routine whose statement part holds r: r itself unless it is a handler.
func (r *routine) declared() *routine {
	for r.handler != nil {
		r = r.outer
	}
	return r
}

// within returns the innermost routine of one of the kinds around r, or nil.
func (r *routine) within(kinds ...types.RoutineKind) *routine {
	for ; r.outer != nil; r = r.outer {
		for _, kind := range kinds {
			if r.Form.Kind == kind {
				return r
			}
		}
	}
	return nil
}

// newRoutine makes a routine within the current one. It is kept unless the place is abstract.
func (c *checker) newRoutine(name string, at source.Pos, form *types.Form) *routine {
	r := &routine{Routine: &tree.Routine{Name: name, Pos: at, End: at, Form: form}, outer: c.routine, capsule: c.capsule}
	if c.routine != c.main || form.Kind == types.Handler {
		r.Parent = c.routine.Routine
	}
	for _, p := range form.Params {
		r.Params = append(r.Params, &tree.Var{Name: p.Name, Pos: at, Type: p.Type, Owner: r.Routine, Ref: p.Mode != types.Value})
	}
	if form.Matching != nil {
		r.Params = append(r.Params, &tree.Var{Pos: at, Type: form.Matching, Owner: r.Routine, Ref: true})
	}
	if form.Result != nil {
		r.Result = &tree.Var{Name: name, Pos: at, Type: form.Result, Owner: r.Routine}
	}
	if !c.abstract {
		c.program.Routines = append(c.program.Routines, r.Routine)
	}
	return r
}

func (c *checker) routineDecl(d *syntax.RoutineDecl) {
	r, ok := c.earlierHeading(d)
	if !ok {
		return
	}
	if r == nil {
		if !c.try(func() { r = c.routineHeading(d) }) {
			c.declare(d.Name, broken{})
			return
		}
		c.declareRoutine(d, r)
	} else if d.Directive != nil && d.Directive.Key == "forward" {
		if r.forward {
			c.fail(d.Directive.Pos(), "%s is already declared forward", d.Name.Text)
		}
		return
	}
	switch {
	case d.Block != nil:
		r.awaitsBody, r.bodyAt = false, d.Name.Pos()
		c.routineBody(r, d)
	case d.Directive == nil:
	case d.Directive.Key == "forward":
		r.forward = true
	case d.Directive.Key == "external":
		r.awaitsBody, r.External, r.bodyAt = false, true, d.Name.Pos()
		if r.outer != c.main || r.capsule != nil || r.Form.Kind > types.Function {
			c.fail(d.Directive.Pos(), "only a procedure or function at the outermost level may be external")
		}
	default:
		r.awaitsBody = false
		c.fail(d.Directive.Pos(), "%s is not a directive: write forward or external", d.Directive.Text)
	}
}

func (c *checker) routineHeading(d *syntax.RoutineDecl) *routine {
	form := c.declaredForm(d.Heading)
	if promised := c.scope.promised[d.Name.Key]; promised != nil {
		*promised, form = *form, promised
		delete(c.unresolved, form)
	}
	if d.Kind == types.Coroutine && c.capsule != nil && c.routine != c.capsule.outer {
		c.report(d.Name.Pos(), "within a capsule, a coroutine may not be declared inside another routine")
	}
	if d.Kind == types.Team && d.Block == nil && d.Directive == nil && c.capsule != nil {
		c.report(d.Name.Pos(), "a team is not one of a capsule's operations")
	}
	r := c.newRoutine(c.qualify(d.Name.Text), d.Name.Pos(), form)
	r.heading, r.awaitsBody = d.Heading, true
	r.Public = c.routine == c.main && c.capsule == nil && !c.private
	return r
}

// declaredForm is the form that a heading names, or else its own.
func (c *checker) declaredForm(h *syntax.Heading) *types.Form {
	form := c.signature(h)
	if h.Form == nil {
		form.Name = h.Name.Text
		return form
	}
	named := c.namedForm(h.Form)
	if why := difference(form, named); why != "" {
		c.fail(h.Form.Pos(), "%s does not have the form %s: %s", h.Name.Text, named, why)
	}
	return named
}

// supplied returns what an environment or a capsule's specification declares
// under a name whose body belongs in this scope, or nil.
func (c *checker) supplied(name *syntax.Name) object {
	if s := c.scope.supplies; s != nil && s.names[name.Key] != nil {
		c.names.used(name, s.names[name.Key])
		return s.names[name.Key].object
	}
	return nil
}

// earlierHeading finds the routine whose body d supplies, if there is one, and
// makes sure that the headings agree.
func (c *checker) earlierHeading(d *syntax.RoutineDecl) (r *routine, ok bool) {
	o := c.supplied(d.Name)
	if e := c.scope.names[d.Name.Key]; e != nil && e.name != nil {
		o = e.object
		c.names.used(d.Name, e)
	}
	if _, lost := o.(broken); lost || c.scope.lost[d.Name.Key] {
		return nil, false
	}
	r, _ = o.(*routine)
	if c.mayOverload(r, d) {
		r = c.overloadFor(r, d.Heading)
	}
	switch {
	case r == nil || !r.awaitsBody && o != c.supplied(d.Name) || d.Block == nil && d.Directive == nil:
		return nil, true
	case !r.awaitsBody:
		c.fail(d.Name.Pos(), "%s has two bodies: the first is %s", d.Name.Text, place(r.bodyAt, d.Name.Pos()))
	case r.forward && isBare(d.Heading) && d.Kind == r.Form.Kind:
		return r, true
	case r.forward && d.Kind == r.Form.Kind:
		c.convenience(d.Name.Pos(), "the body of a forward routine repeats only its name")
	}
	r.awaitsBody = false
	if why := difference(c.signature(d.Heading), r.Form); why != "" {
		c.fail(d.Name.Pos(), "this heading of %s does not match the one %s: %s", d.Name.Text, place(r.Pos, d.Name.Pos()), why)
	}
	if d.Form != nil && c.namedForm(d.Form) != r.Form {
		c.fail(d.Form.Pos(), "%s was not first declared with the form %s", d.Name.Text, spell(d.Form))
	}
	r.awaitsBody = true
	return r, true
}

func isBare(h *syntax.Heading) bool {
	return h.Params == nil && h.Result == nil && h.Matching == nil && h.Form == nil
}

func (c *checker) routineBody(r *routine, d *syntax.RoutineDecl) {
	defer c.restore(c.where)
	h := d.Heading
	if isBare(h) {
		h = r.heading
	}
	c.routine, r.Pos = r, d.Name.Pos()
	c.openScope(d.Pos())
	c.declareParameters(r, h.Params)
	if h.Object != nil {
		v := r.Params[len(r.Params)-1]
		v.Name = h.Object.Text
		c.declare(h.Object, &variable{Var: v, mode: types.ReadOnly, parameter: true})
	}
	if r.Result != nil && c.hasMode("objfpc", "delphi") {
		c.scope.opened = func(key string) object { return c.resultNamed(key) }
	}
	losses := c.losses
	c.block(d.Block)
	c.copyChangedArrays(r, h.Params)
	if r.Result != nil && !c.FreePascal && !r.assigned && !r.leaves && c.intactSince(losses) {
		c.report(d.Name.Pos(), "the function %s never assigns its result", d.Name.Text)
	}
}

// declareParameters declares r's parameters, and the bounds of its conformant
// arrays, under the names that sections give them.
func (c *checker) declareParameters(r *routine, sections []*syntax.Section) {
	i := 0
	for _, s := range sections {
		c.declareBounds(s.Type, r.Params[i])
		for _, name := range s.Names {
			v := r.Params[i]
			v.Name, v.Pos = name.Text, name.Pos()
			c.declare(name, &variable{Var: v, mode: s.Mode, fixed: s.Const, parameter: true})
			i++
		}
	}
}

func (c *checker) declareBounds(schema syntax.Type, array *tree.Var) {
	t := array.Type
	for dim := 0; ; dim++ {
		x, ok := schema.(*syntax.Conformant)
		if !ok {
			return
		}
		a := t.(*types.Array)
		for i, name := range []*syntax.Name{x.Low, x.High} {
			c.declare(name, shorthand(func(at source.Pos) operand {
				return operand{Expr: &tree.Bound{Typed: typed(at, a.Index), Array: use(at, array), Dim: dim, High: i == 1}}
			}))
		}
		schema, t = x.Elem, a.Elem
	}
}

// copyChangedArrays gives r its own copy of each value parameter that is written
// Array Of T, if it changes the elements. One of a named type shares them.
func (c *checker) copyChangedArrays(r *routine, sections []*syntax.Section) {
	for _, s := range sections {
		if _, open := s.Type.(*syntax.Dynamic); !open || s.Mode != types.Value {
			continue
		}
		for _, name := range s.Names {
			if v, ok := c.scope.names[name.Key].object.(*variable); ok && v.elementsChanged {
				a := use(name.Pos(), v.Var)
				r.Body.List = slices.Insert(r.Body.List, 0, set(a, copyOfArray(a, literal(a.Pos(), int64(0)), lengthOf(a))))
			}
		}
	}
}
