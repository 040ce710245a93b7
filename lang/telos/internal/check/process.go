package check

import (
	"slices"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

//telos:section Control

// requireOversight fails unless processes may be handled here.
func (c *checker) requireOversight(at source.Pos, what string) {
	if c.capsule == nil && c.routine.within(types.Overseer) == nil {
		c.fail(at, "%s may be used only in an overseer or in a capsule's routine", what)
	}
}

func (c *checker) process(x syntax.Expr, what string) tree.Expr {
	p := c.expr(x)
	if types.PointerIn(p.Type(), types.Process) == nil {
		c.fail(x.Pos(), "%s needs a process reference, not %s", what, p.Type())
	}
	return p
}

// archetype returns the one form that a process reference allows.
func (c *checker) archetype(at source.Pos, process tree.Expr) *types.Form {
	form, _ := process.Type().(*types.Pointer).Target().(*types.Form)
	if form == nil {
		c.fail(at, "this process reference is multi-type: use it so only in a Typecase or a With that names its form")
	}
	c.complete(at, form)
	return form
}

// processExpr checks NewProcess or Clone; forHeader says that the value goes
// straight into a capsule's header.
func (c *checker) processExpr(x syntax.Expr, forHeader bool) tree.Expr {
	at := x.Pos()
	clone, isClone := x.(*syntax.Clone)
	if isClone {
		c.requireOversight(at, "Clone")
	} else {
		c.requireOversight(at, "NewProcess")
	}
	var overseer *tree.Routine
	if r := c.routine.within(types.Overseer); r != nil && r.capsule == c.capsule && (c.capsule == nil || !forHeader) {
		overseer = r.Routine
	} else if !forHeader {
		c.fail(at, "in a capsule, a new process may be assigned only to a variable in the capsule's header")
	}
	if isClone {
		p := c.process(clone.X, "Clone")
		c.archetype(at, p)
		return &tree.Clone{Typed: typed(at, p.Type()), Process: p, Overseer: overseer}
	}
	in := c.invocationOf(x.(*syntax.NewProcess).X)
	if in.handlers != nil {
		c.fail(in.at, "a process's handlers belong to the Continue that runs it")
	}
	var call *tree.Call
	if std, ok := in.object.(*standard); ok && std.coroutine != nil {
		call = c.standardProcess(in, std)
	} else {
		call = c.coroutineCall(in, "NewProcess")
	}
	if overseer == nil && call.Routine != nil && in.owner != c.capsule {
		c.fail(in.at, "a capsule may make processes only of its own coroutines")
	}
	return in.expr(&tree.NewProcess{Typed: typed(at, types.PointerTo(types.Process, call.Form)), Call: call, Overseer: overseer})
}

// standardProcessForm returns the form that all the processes of a standard coroutine have, or nil if they have none.
// Its parameters have no names, and pointers of any target.
func (c *checker) standardProcessForm(name string) *types.Form {
	pattern := types.PointerTo(types.Heap)
	key := keyOf(name)
	params := map[string][2]types.Type{
		"findeach": {pattern, types.PointerTo(types.Object)}, "findcontext": {pattern, types.ContextRef}, "subcontexts": {types.ContextRef, types.ContextRef},
	}[key]
	if c.processForms[key] == nil && params[0] != nil {
		c.processForms[key] = &types.Form{
			Named: types.Named{Name: name}, Kind: types.Coroutine, Params: []*types.Param{{Type: params[0]}, {Type: params[1], Mode: types.Var}},
		}
	}
	return c.processForms[key]
}

// standardProcess is a call of a coroutine that runs a standard one.
func (c *checker) standardProcess(in *invocation, std *standard) *tree.Call {
	in.lingers = true
	generator := std.coroutine(in).(*tree.Builtin)
	form := &types.Form{Kind: types.Coroutine}
	for i, arg := range generator.Args { // all but the first receive what is found
		form.Params = append(form.Params, &types.Param{Type: arg.Type(), Mode: min(types.Mode(i), types.Var)})
	}
	defer c.restore(c.where)
	c.routine = c.main
	r := c.newRoutine(in.name, in.at, form)
	if shared := c.standardProcessForm(in.name); shared != nil {
		r.Form = shared // its variables keep their own types, whose values are held alike
	}
	args := make([]tree.Expr, len(r.Params))
	for i, v := range r.Params {
		args[i] = use(in.at, v)
	}
	r.Body = block(in.at, &tree.ForStep{
		Placed: placed(in.at), Generator: builtin(in.at, nil, generator.Op, args...),
		Body: &tree.Cause{Placed: placed(in.at), Event: c.program.Events[tree.Step]},
	})
	return callOf(in.at, r.Routine, generator.Args...)
}

func (c *checker) coroutineCall(in *invocation, what string) *tree.Call {
	call := c.callee(in)
	if call.Form.Kind != types.Coroutine {
		c.fail(in.at, "%s needs a coroutine, and %s is %s", what, in.name, article(call.Form.Kind))
	}
	in.lingers = true
	return c.withArguments(in, call)
}

func (c *checker) continueStmt(s *syntax.Continue) tree.Stmt {
	result := &tree.Continue{Placed: placed(s.Pos())}
	c.try(func() {
		c.requireOversight(s.Pos(), "Continue")
		result.Process = c.process(s.Process, "Continue")
	})
	result.Handlers = c.handlerList(s.Handlers, handlerSite{suspends: true})
	return result
}

// terminate ends a process. One that is running, or is another overseer's, is a RunError.
//
//telos:builtin Procedure Terminate(p)
func (c *checker) terminate(in *invocation) tree.Stmt {
	c.requireOversight(in.at, "Terminate")
	return perform(in.at, tree.Terminate, c.process(in.args[0], "Terminate"))
}

func (c *checker) forStep(s *syntax.ForStep) tree.Stmt {
	loop := &tree.ForStep{Placed: placed(s.Pos())}
	var in *invocation
	ok := c.try(func() {
		in = c.invocationOf(s.Generator)
		in.lingers = true
		if std, ok := in.object.(*standard); ok && std.coroutine != nil {
			loop.Generator = std.coroutine(in)
		} else {
			loop.Generator = c.coroutineCall(in, "ForStep")
		}
		loop.Handlers = c.handlerList(in.handlers, handlerSite{})
	})
	w := c.enterLoop()
	if loop.Body = w.body(c.stmt(s.Body)); !ok {
		return loop.Body
	}
	if in.watch != nil {
		loop.Body = block(in.at, c.signals(in.at, in.watch, true, nil), loop.Body, c.signals(in.at, in.watch, false, nil))
	}
	return w.around(in.stmt(in.watchedStmt(loop)))
}

// processParameter checks p.name.
func (c *checker) processParameter(process operand, name *syntax.Name) operand {
	form := c.archetype(name.Pos(), process.Expr)
	i := parameterIndex(form, name.Key)
	if i < 0 {
		c.fail(name.Pos(), "the form %s has no parameter %s", form, name.Text)
	}
	return c.parameterAt(name.Pos(), process, form, i)
}

func parameterIndex(form *types.Form, key string) int {
	return slices.IndexFunc(form.Params, func(p *types.Param) bool { return keyOf(p.Name) == key })
}

func (c *checker) parameterAt(at source.Pos, process operand, form *types.Form, i int) operand {
	c.requireOversight(at, "a process's parameter")
	p := form.Params[i]
	if _, routine := p.Type.(*types.Form); routine {
		c.fail(at, "a routine parameter cannot be reached through a process")
	}
	o := operand{Expr: &tree.ProcessParam{Typed: typed(at, p.Type), Process: c.load(process), Form: form, Index: i}, readOnly: process.readOnly}
	if p.Mode == types.ReadOnly {
		o.readOnly = p.Name
	}
	return o
}

// openProcess opens a scope of a process's parameters.
func (c *checker) openProcess(pre *prelude, process operand, form *types.Form) {
	process.Expr = pre.value(c.load(process))
	c.openScope(process.Pos())
	c.scope.opened = func(key string) object {
		i := parameterIndex(form, key)
		if i < 0 {
			return nil
		}
		return shorthand(func(at source.Pos) operand { return c.parameterAt(at, process, form, i) })
	}
}
