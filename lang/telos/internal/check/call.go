package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An invocation is a name or reference with its actual parameters and handlers.
type invocation struct {
	prelude
	at         source.Pos
	callee     syntax.Expr
	object     object    // what callee names, or nil
	reference  tree.Expr // callee's value, if it is already checked
	name       string
	args, rest []syntax.Expr
	handlers   []*syntax.Handler

	overseer bool      // it calls one, so its handlers may take suspend events
	lingers  bool      // its var parameters are used after it returns
	owner    *instance // the capsule whose routine it calls
	watch    *watchSite
	checked  []operand // the arguments that the choice of an overloaded routine has looked at
}

func (c *checker) invocationOf(x syntax.Expr) *invocation {
	in := &invocation{prelude: prelude{c: c}, at: x.Pos(), callee: x}
	if call, ok := x.(*syntax.Call); ok {
		in.callee, in.args, in.rest, in.handlers = call.X, call.Args, call.Rest, call.Handlers
	}
	in.object, in.name = c.resolve(in.callee), spell(in.callee)
	if s, ok := in.object.(*standard); ok {
		switch n := len(in.args); {
		case in.rest != nil:
			c.fail(in.rest[0].Pos(), "%s has no variable argument list: separate its arguments by commas", in.name)
		case n < s.least:
			c.fail(in.at, "%s needs at least %s", in.name, plural(s.least, "argument"))
		case n > s.most && s.most == 0:
			c.fail(in.args[0].Pos(), "%s takes no arguments", in.name)
		case n > s.most:
			c.fail(in.args[s.most].Pos(), "%s takes at most %s", in.name, plural(s.most, "argument"))
		}
	}
	return in
}

// callee finds what an invocation calls, and leaves the arguments to be checked.
func (c *checker) callee(in *invocation) *tree.Call {
	switch o := in.object.(type) {
	case *routine:
		if o.overloaded != nil {
			o = c.chooseOverload(in, o)
		}
		in.owner = o.capsule
		return callOf(in.at, o.Routine)
	case *variable:
		if form, ok := o.Type.(*types.Form); ok {
			return &tree.Call{Typed: typed(in.at, form.Result), Callee: use(in.at, o.Var), Form: form}
		}
	case nil, shorthand:
	default:
		c.fail(in.at, "%s is %s, which cannot be called here", in.name, o.kind())
	}
	reference := in.reference
	if reference == nil {
		reference = c.load(c.operand(in.callee))
	}
	p := types.PointerIn(reference.Type(), types.Routine)
	if p == nil {
		c.fail(in.at, "%s is %s, not a routine", in.name, reference.Type())
	}
	form, _ := p.Target().(*types.Form)
	if form == nil {
		c.fail(in.at, "%s is a multi-type routine reference: call it only in a Typecase or a With that names its form", in.name)
	}
	c.complete(in.at, form)
	return &tree.Call{Typed: typed(in.at, form.Result), Callee: reference, Form: form}
}

// misuse fails for a routine that is called in a way that its kind does not allow.
func (c *checker) misuse(in *invocation, kind types.RoutineKind) {
	c.fail(in.at, "%s is %s: %s", in.name, article(kind), [...]string{
		types.Procedure:    "it gives no value, and is called by a statement (Ref makes a reference to it)",
		types.Function:     "its value must be used",
		types.Coroutine:    "it runs only as a process, by ForStep or NewProcess",
		types.Overseer:     "it gives no value, and is called by a statement",
		types.MatchRoutine: "it makes a pattern, and only Match and the database call it",
		types.Team:         "it may stand only in a list of handlers, or in Enable",
	}[kind])
}

func (c *checker) procedureCall(in *invocation) tree.Stmt {
	var s tree.Stmt
	if std, ok := in.object.(*standard); !ok {
		call := c.callee(in)
		if kind := call.Form.Kind; kind != types.Procedure && kind != types.Overseer && (kind != types.Function || !c.FreePascal) {
			c.misuse(in, kind)
		}
		c.mayLeave(false)
		s, in.overseer = do(c.withArguments(in, call)), call.Form.Kind == types.Overseer
	} else if std.procedure != nil {
		s = in.watchedStmt(std.procedure(in))
	} else if std.function != nil && c.FreePascal {
		s = c.discard(std.function)(in)
	} else {
		c.misuse(in, std.routineKind())
	}
	if in.handlers != nil {
		s = &tree.Handle{Placed: placed(in.at), Body: s, Handlers: c.handlerList(in.handlers, handlerSite{suspends: in.overseer})}
	}
	return in.stmt(s)
}

func (c *checker) functionCall(in *invocation) operand {
	if named, ok := in.object.(*typeName); ok && len(in.args) == 1 && !c.Strict {
		return operand{Expr: c.cast(in.at, c.expr(in.args[0]), named.typ)}
	}
	var x tree.Expr
	switch std, _ := in.object.(*standard); {
	case std == nil:
		call := c.callee(in)
		if call.Form.Kind == types.MatchRoutine && in.handlers == nil {
			return operand{Expr: c.patternCall(in, call)}
		}
		if call.Form.Kind != types.Function {
			c.misuse(in, call.Form.Kind)
		}
		x = c.withArguments(in, call)
	case std.pattern != nil && in.handlers == nil:
		return operand{Expr: constOf(in.at, anyPattern, nil), pattern: func(t types.Type) tree.Expr { return std.pattern(in, t) }}
	case std.function != nil:
		x = in.watchedExpr(std.function(in))
	default:
		c.misuse(in, std.routineKind())
	}
	if in.handlers != nil {
		x = c.handledCall(in, x)
	}
	return operand{Expr: in.expr(x)}
}

// discard makes a standard function a statement.
func (c *checker) discard(function func(*invocation) tree.Expr) func(*invocation) tree.Stmt {
	return func(in *invocation) tree.Stmt { return do(in.watchedExpr(function(in))) }
}
