package check

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A capsule is a definition, whose text is checked once for each instance.
//
// One with type parameters is first checked as its model: an instance whose
// types are themselves opaque capsules with only the required operations. So
// its faults are found whether or not it is used, and no instance can rely on
// more than it asked for.
type capsule struct {
	name      *syntax.Name
	spec      *syntax.Capsule
	body      *syntax.CapsuleBody
	at        where // of the specification
	bodyAt    where
	model     *instance // the only instance, if there are no parameters
	instances []*instance
	exported  func(*instance) // applies what the capsule around it exports of it
}

func (*capsule) kind() string { return "a capsule" }

// needsBody reports whether the specification has a routine at any depth.
func (def *capsule) needsBody() bool { return hasRoutines(def.spec) }

func hasRoutines(spec *syntax.Capsule) bool {
	return slices.ContainsFunc(spec.Block.Decls, func(d syntax.Decl) bool {
		if part, ok := d.(*syntax.TypePart); ok {
			return slices.ContainsFunc(part.Defs, func(d *syntax.TypeDef) bool {
				inner, ok := d.Type.(*syntax.Capsule)
				return ok && hasRoutines(inner)
			})
		}
		_, ok := d.(*syntax.RoutineDecl)
		return ok
	})
}

// An instance is a capsule type.
type instance struct {
	def      *capsule // nil for a model's type parameter
	args     []types.Type
	header   *types.Record
	scope    *scope
	required map[string]object // the operations of its type parameters
	outer    *routine          // in which its routines are nested
	abstract bool
	built    bool // its body is checked, or being checked
	lost     bool // its header has a fault
}

// maxInstances stops a capsule that makes ever new instances of itself.
const maxInstances = 2000

type capsuleFacts struct {
	instances map[*types.Record]*instance
	unbuilt   []*instance
	guard     map[any]*instance   // a field or entry may be named only inside this
	formal    map[types.Type]bool // depends on a model's type parameter
	operators map[operatorKey]*routine
}

func newCapsuleFacts() capsuleFacts {
	return capsuleFacts{
		instances: map[*types.Record]*instance{}, guard: map[any]*instance{},
		formal: map[types.Type]bool{}, operators: map[operatorKey]*routine{},
	}
}

func (c *checker) instanceOf(t types.Type) *instance {
	r, _ := t.(*types.Record)
	return c.instances[r]
}

func (c *checker) isFormal(t types.Type) bool {
	i := c.instanceOf(t)
	return i != nil && i.def == nil
}

// capsuleOf returns the definition that o is, or is an instance of; or nil.
func (c *checker) capsuleOf(o object) *capsule {
	switch o := o.(type) {
	case *capsule:
		return o
	case *typeName:
		if i := c.instanceOf(o.typ); i != nil {
			return i.def
		}
	}
	return nil
}

// qualify prefixes a name that is declared directly in a capsule.
func (c *checker) qualify(name string) string {
	if c.capsule == nil || c.routine != c.capsule.outer {
		return name
	}
	return c.capsule.header.Name + "$" + name
}

// frozen is the present place, blind to whatever is declared after now.
func (c *checker) frozen() where {
	w := c.where
	w.scope = c.scope.asOf(c.tick())
	return w
}

func (c *checker) capsuleDef(name *syntax.Name, spec *syntax.Capsule) {
	def := &capsule{name: name, spec: spec, at: c.frozen()}
	e := c.declare(name, broken{})
	var formals []types.Type
	for _, p := range spec.Params {
		formals = append(formals, c.newInstance(p.Name.Text, true).header)
	}
	def.model = c.instantiate(def, formals, nil)
	if e.object = def; formals == nil {
		e.object = &typeName{def.model.header}
	}
}

func (c *checker) newInstance(name string, abstract bool) *instance {
	i := &instance{header: &types.Record{Named: types.Named{Name: name}, Capsule: true}, abstract: abstract, scope: newScope(nil)}
	c.instances[i.header], c.formal[i.header] = i, abstract
	return i
}

// capsuleType checks name(types). Equal arguments give the same type.
func (c *checker) capsuleType(x *syntax.Instance) types.Type {
	o := c.resolve(x.Capsule)
	if def, ok := o.(*container); ok {
		return c.containerType(def, x)
	}
	def := c.capsuleOf(o)
	if def == nil {
		c.fail(x.Pos(), "%s is %s, not a capsule", spell(x.Capsule), o.kind())
	}
	if len(x.Args) != len(def.spec.Params) {
		c.fail(x.Pos(), "%s takes %s, not %d", def.name.Text, plural(len(def.spec.Params), "type parameter"), len(x.Args))
	}
	args := make([]types.Type, len(x.Args))
	for i, arg := range x.Args {
		args[i] = c.storable(arg)
	}
	for _, i := range def.instances {
		if slices.Equal(i.args, args) {
			return i.header
		}
	}
	if len(c.instances) > maxInstances {
		c.fail(x.Pos(), "too many capsule types: the limit is %d", maxInstances)
	}
	return c.instantiate(def, args, x.Args).header
}

// instantiate checks a specification for the given types. Their names are nil for the model.
func (c *checker) instantiate(def *capsule, args []types.Type, names []syntax.Type) *instance {
	defer c.restore(c.where)
	c.where = def.at
	i := c.newInstance(c.instanceName(def, args, names), c.abstract || slices.ContainsFunc(args, func(t types.Type) bool { return c.formal[t] }))
	i.def, i.args, i.outer = def, args, c.routine
	for _, t := range args {
		// The required operations may use the variables of the routine that defines them.
		if arg := c.instanceOf(t); arg != nil && arg.outer != nil && arg.outer.depth() > i.outer.depth() {
			i.outer = arg.outer
		}
	}
	c.capsule, c.abstract, c.routine = i, i.abstract, i.outer
	c.local[i.header] = c.routine != c.main
	i.required = map[string]object{}
	c.openInstance(i, def.name.Pos())
	i.scope = c.scope
	c.declare(def.name, &typeName{i.header})
	for n, p := range def.spec.Params {
		c.declare(p.Name, &typeName{args[n]})
	}
	for n, p := range def.spec.Params {
		if names == nil {
			c.grant(p, c.instanceOf(args[n]))
		} else {
			c.require(p, args[n], names[n].Pos())
		}
	}
	def.instances = append(def.instances, i)
	c.declarations(def.spec.Block)
	c.exports(i)
	if names != nil && !i.abstract {
		c.unbuilt = append(c.unbuilt, i)
	}
	return i
}

// openInstance opens a scope for the specification's names, within one for the required operations.
func (c *checker) openInstance(i *instance, at source.Pos) {
	c.openScope(at)
	c.scope.opened = func(key string) object { return i.required[key] }
	c.openScope(at)
}

func (r *routine) depth() (n int) {
	for ; r.outer != nil; r = r.outer {
		n++
	}
	return n
}

func (c *checker) instanceName(def *capsule, args []types.Type, names []syntax.Type) string {
	const longest = 100
	name := c.qualify(def.name.Text)
	if names == nil {
		return name
	}
	list := make([]string, len(args))
	for i, t := range args {
		list[i] = t.String()
	}
	if inner := strings.Join(list, ", "); len(inner) <= longest {
		return name + "(" + inner + ")"
	}
	return name + "(…)"
}

func (c *checker) headerDecl(d *syntax.HeaderDecl) {
	i, wasLost := c.capsule, c.capsule.lost
	i.lost = true
	i.header.Fields = append(i.header.Fields, c.fieldGroups(i.header, d.Fields, nil)...)
	i.lost = wasLost
	delete(c.sizes, i.header)
	c.traits = c.newTraits()
}

func (c *checker) capsuleBody(d *syntax.CapsuleBody) {
	o := c.supplied(d.Name)
	if e := c.scope.names[d.Name.Key]; e != nil {
		o = e.object
	}
	if _, lost := o.(broken); lost {
		return
	}
	def := c.capsuleOf(o)
	if def == nil || def.name.Key != d.Name.Key || c.capsule != nil && c.capsule.def == def {
		c.fail(d.Name.Pos(), "there is no specification here of a capsule named %s", d.Name.Text)
	}
	if def.body != nil {
		c.fail(d.Name.Pos(), "%s has two bodies: the first is %s", d.Name.Text, place(def.body.Pos(), d.Pos()))
	}
	def.body, def.bodyAt = d, c.frozen()
	c.build(def.model)
}

// build checks a capsule's body for one instance.
func (c *checker) build(i *instance) {
	defer c.restore(c.where)
	c.where, i.built = i.def.bodyAt, true
	c.capsule, c.abstract, c.routine = i, i.abstract, i.outer
	c.openInstance(i, i.def.body.Pos())
	c.scope.names = i.scope.names
	c.openScope(i.def.body.Pos())
	c.scope.supplies, c.scope.extends = i.scope, i.scope
	c.declarations(i.def.body.Block)
	c.requireBodies(i.scope, " from the capsule's body")
	c.requireBodies(c.scope, "")
}

// buildInstances checks the bodies of the instances, which may make more. An
// inner capsule has no body until the instance around it is built.
func (c *checker) buildInstances() {
	for progress := true; progress && len(c.faults) == 0; {
		progress = false
		waiting := c.unbuilt
		c.unbuilt = nil
		for _, i := range waiting {
			if i.def.body == nil {
				c.unbuilt = append(c.unbuilt, i)
				continue
			}
			c.try(func() { c.build(i) })
			progress = true
		}
	}
}

func (c *checker) isCapsuleName(x syntax.Expr) bool {
	name, ok := x.(*syntax.Name)
	return ok && c.capsuleOf(c.find(name)) != nil
}
