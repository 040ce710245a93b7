package check

import (
	"maps"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An environment is what a Declarations or Extend module makes.
type environment struct {
	module    *syntax.Module
	old       *environment // the one that it extends, or nil
	extension *environment
	scope     *scope // nil until it is checked
	begun     bool
}

func (e *environment) includes(other *environment) bool {
	for ; e != nil; e = e.old {
		if e == other {
			return true
		}
	}
	return false
}

type environments map[string]*environment

// modules checks the environments, then the routine modules, then the program.
func (c *checker) modules(modules []*syntax.Module) {
	all := environments{}
	var main *syntax.Module
	for _, m := range modules {
		c.noteWatches(m.Block)
		switch {
		case m.Kind == syntax.Routines:
		case m.Kind == syntax.Program && main == nil:
			main = m
		case m.Kind == syntax.Program:
			c.report(m.Name.Pos(), "a second main program: the first is %s", place(main.Pos(), m.Pos()))
		case all[m.Name.Key] != nil:
			c.report(m.Name.Pos(), "the environment %s is already made, %s", m.Name.Text, place(all[m.Name.Key].module.Pos(), m.Pos()))
		default:
			all[m.Name.Key] = &environment{module: m}
		}
	}
	for _, m := range modules {
		if m.Kind == syntax.Declarations || m.Kind == syntax.Extend {
			c.try(func() { c.environment(all, m.Name) })
		}
	}
	for _, m := range modules {
		if m.Kind == syntax.Routines {
			c.try(func() { c.routineModule(m, c.environment(all, m.Environment)) })
		}
	}
	if main != nil {
		c.try(func() { c.mainModule(main, all, modules) })
	} else if !c.Partial {
		var at source.Pos
		if len(modules) > 0 {
			at = modules[0].Pos()
		}
		c.faults.Add(at, "there is no main program among these modules")
	}
}

// environment returns the named environment, which it checks on first use.
func (c *checker) environment(all environments, name *syntax.Name) *environment {
	e := all[name.Key]
	switch {
	case e == nil:
		c.fail(name.Pos(), "no module makes the environment %s: give its file too%s", name.Text, source.Suggest(name.Text, maps.Keys(all)))
	case e.scope != nil:
		return e
	case e.begun && len(c.faults) == 0:
		c.fail(name.Pos(), "the environment %s extends itself", name.Text)
	case e.begun:
		panic(c.backOut())
	}
	defer c.restore(c.where)
	e.begun = true
	if old := e.module.Environment; old != nil {
		e.old = c.environment(all, old)
		if other := e.old.extension; other != nil {
			c.report(old.Pos(), "%s is already extended, to %s: environments must form a linear succession", old.Text, other.module.Name.Text)
		}
		e.old.extension, c.scope = e, e.old.scope
	}
	c.openScope(name.Pos())
	if e.old != nil {
		c.scope.extends = e.old.scope
	}
	c.declarations(e.module.Block)
	e.scope = c.scope
	return e
}

func (c *checker) routineModule(m *syntax.Module, e *environment) {
	supplies, bodies := newScope(nil), bodiesIn(m.Block)
	for _, name := range m.Names {
		var found *entry
		for s := e.scope; s != nil && found == nil; s = s.extends {
			found = s.names[name.Key]
		}
		switch {
		case found == nil || !c.takesBody(found.object):
			c.report(name.Pos(), "the environment %s has no routine or capsule named %s", m.Environment.Text, name.Text)
		case supplies.names[name.Key] != nil:
			c.report(name.Pos(), "%s is listed twice", name.Text)
		case !bodies[name.Key]:
			c.report(name.Pos(), "%s is listed, but its body is missing from this module", name.Text)
		default:
			supplies.names[name.Key] = found
			c.names.used(name, found)
		}
	}
	c.scope = e.scope
	c.openScope(m.Pos())
	c.scope.supplies, c.private = supplies, true
	c.declarations(m.Block)
	c.requireBodies(c.scope, "")
}

func (c *checker) takesBody(o object) bool {
	_, isRoutine := o.(*routine)
	return isRoutine || c.capsuleOf(o) != nil
}

// bodiesIn gives the names of the routines and capsules that b declares.
func bodiesIn(b *syntax.Block) map[string]bool {
	keys := map[string]bool{}
	for _, d := range b.Decls {
		switch d := d.(type) {
		case *syntax.RoutineDecl:
			keys[d.Name.Key] = true
		case *syntax.CapsuleBody:
			keys[d.Name.Key] = true
		}
	}
	return keys
}

func (c *checker) mainModule(m *syntax.Module, all environments, modules []*syntax.Module) {
	var last *environment
	if m.Environment != nil {
		last = c.environment(all, m.Environment)
		c.scope = last.scope
	}
	for _, other := range modules {
		if other.Kind == syntax.Routines && all[other.Environment.Key] != nil && !last.includes(all[other.Environment.Key]) {
			c.report(m.Pos(), "the main program must be compiled in the last environment, but a routine module uses %s", other.Environment.Text)
		}
	}
	for e := last; e != nil; e = e.old {
		c.requireBodies(e.scope, ": no routine module supplies it")
	}
	c.openScope(m.Pos())
	c.main.Name, c.main.Pos = m.Name.Text, m.Pos()
	c.program.Main = c.main.Routine
	var files []*syntax.Name
	if !c.FreePascal { // which takes no notice of them
		files = c.standardFiles(m.Names)
	}
	c.block(m.Block)
	for _, name := range files {
		c.try(func() { c.programParameter(name) })
	}
}

// standardFiles takes input and output from a program's parameters, and returns the rest.
func (c *checker) standardFiles(names []*syntax.Name) (rest []*syntax.Name) {
	c.unlisted[c.program.Input], c.unlisted[c.program.Output] = true, true
	seen := map[string]bool{}
	for _, name := range names {
		v := c.program.Input
		if name.Key == "output" {
			v = c.program.Output
		}
		switch {
		case seen[name.Key]:
			c.report(name.Pos(), "%s is listed twice", name.Text)
		case name.Key == v.Name:
			c.unlisted[v] = false
			c.declare(name, &variable{Var: v})
		default:
			rest = append(rest, name)
		}
		seen[name.Key] = true
	}
	return rest
}

func (c *checker) programParameter(name *syntax.Name) {
	o := c.find(name)
	v, ok := o.(*variable)
	if _, lost := o.(broken); lost || !ok && c.mayBeLost(name) {
		return
	}
	if !ok || v.relative {
		c.fail(name.Pos(), "the program parameter %s must be declared as a variable", name.Text)
	}
	f, ok := v.Type.(*types.File)
	if !ok {
		c.fail(name.Pos(), "the program parameter %s must be a file, not %s", name.Text, v.Type)
	}
	if types.Holds(f.Elem, types.IsPointer) {
		c.fail(name.Pos(), "%s outlasts the run, so it may not hold pointers or references", name.Text)
	}
	c.program.Files = append(c.program.Files, v.Var)
}
