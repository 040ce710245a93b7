package eval

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Interpret is the Entry of a function that is not compiled.
func Interpret(self guest.Ref, n int32, a, b, c, more Value) Value {
	var closure object.Closure
	f := guest.From[*object.Function](self)
	if self.Layout() == guest.LayoutOf[object.Closure]() {
		closure = guest.From[object.Closure](self)
		f = guest.As[*object.Function](closure[0])
	}
	for f.Body == nil {
		ExpandFunction(f, false)
	}
	body, scope := f.Body, f.Scope
	if CountCall(f) && CompileFrom(f) {
		return f.Entry(self, n, a, b, c, more)
	}
	env := frames.NewBasic(scope, nil)
	next := bindArguments(env, f, n, a, b, c, more)
	for i := 1; i < len(closure); i++ {
		env.Slots[next] = closure[i]
		next++
	}
	return activate(env, body)
}

// bindArguments returns how many slots it filled.
func bindArguments(b *frames.Basic, f *object.Function, n int32, x, y, z, more Value) int32 {
	if f.Is(lispcode.Nospread) {
		b.Slots[0], b.Slots[1] = guest.Int(int64(n)), object.ArgumentsFrom(0, n, x, y, z, more)
		return 2
	}
	filled := f.Required
	if f.Is(lispcode.Rest) {
		b.Slots[filled] = object.ArgumentsFrom(filled, n, x, y, z, more)
		filled++
	}
	for i := range f.Required {
		b.Slots[i] = x
		x, y, z, more = y, z, object.Car(more), object.Cdr(more)
	}
	return filled
}

// activate is the base frame of an interpreted activation.
func activate(env *frames.Basic, body *object.Node) Value {
	guest.Mark(guest.Box(env))
	env.Announce()
	YieldIfDue()
	v := evalNode(body, env)
	env.Retract()
	if exit := env.ExitFunction(); exit != Nil {
		return stack.Then(ExitAfterReturn, exit, v, Nil)
	}
	return v
}

// ExitAfterReturn calls an exit function in place of the frame that asked.
func ExitAfterReturn(exit, v, _ Value) Value {
	stack.Caller = stack.Caller.Link()
	return Call1(exit, v)
}

func evalNode(n *object.Node, env *frames.Basic) Value {
	for {
		if Stepping {
			beforeNode(n, env)
		}
		switch n.Kind {
		case lispcode.Const, lispcode.Go:
			return n.Value
		case lispcode.Local:
			if v := env.Within(n.Variable.Scope).Get(n.Variable.Index); v != Unbound {
				return v
			}
			return visit(n, env, 0, Nil, Nil, Nil, Nil)
		case lispcode.Free:
			if v := guest.As[*object.Symbol](n.Value).Cell.Value; v != Unbound {
				return v
			}
			return visit(n, env, 0, Nil, Nil, Nil, Nil)
		case lispcode.If, lispcode.Or:
			v := evalNode(n.First, env)
			switch {
			case v == Nil && n.Kind == lispcode.If:
				n = n.First.Next.Next
			case object.IsTransfer(v), v != Nil && n.Kind == lispcode.Or:
				return v
			default:
				n = n.First.Next
			}
		case lispcode.Seq:
			for n = n.First; n.Next != nil; n = n.Next {
				if v := evalNode(n, env); object.IsTransfer(v) {
					return v
				}
			}
		case lispcode.Label:
			return Nil
		case lispcode.Let, lispcode.Prog:
			return evalBlock(n, env)
		default:
			return evalOperands(n, env)
		}
	}
}

// evalOperands evaluates a node that needs the values of all its operands.
func evalOperands(n *object.Node, env *frames.Basic) Value {
	count, a, b, c, more := int32(0), Nil, Nil, Nil, Nil
	for operand := n.First; operand != nil; operand = operand.Next {
		v := evalNode(operand, env)
		switch {
		case object.IsTransfer(v):
			return v
		case count == 0:
			a = v
		case count == 1:
			b = v
		case count == 2:
			c = v
		default:
			more = guest.Cons(v, more)
		}
		count++
	}
	switch n.Kind {
	case lispcode.SetLocal:
		env.Within(n.Variable.Scope).Set(n.Variable.Index, a)
		return a
	case lispcode.Return:
		return object.ReturnTransfer(n.Scope, a)
	}
	if more != Nil {
		more = object.Reversed(more)
	}
	return visit(n, env, count, a, b, c, more)
}

func visit(n *object.Node, env *frames.Basic, count int32, a, b, c, more Value) Value {
	guest.Mark(guest.Box(&frames.Visit{Node: n, Env: env}))
	switch n.Kind {
	case lispcode.Free, lispcode.Local:
		return FreeValue(n.Value)
	case lispcode.SetFree:
		return SetFree(n.Value, a)
	case lispcode.Call:
		return guest.As[*object.Symbol](n.Value).Fn.Invoke(count, a, b, c, more)
	case lispcode.Apply:
		return CallValue(a, count-1, b, c, object.Car(more), object.Cdr(more))
	case lispcode.Closure:
		return makeClosure(n.Function, env)
	}
	return n.Function.Invoke(count, a, b, c, more)
}

func evalBlock(n *object.Node, env *frames.Basic) Value {
	values := Nil
	for operand := n.First; operand != nil; operand = operand.Next {
		v := evalNode(operand, env)
		if object.IsTransfer(v) {
			return v
		}
		values = guest.Cons(v, values)
	}
	inner := frames.NewBasic(n.Scope, env)
	for i := n.Scope.Count - 1; i >= 0; i-- {
		inner.Slots[i], values = values.Car(), values.Cdr()
	}
	return runBlock(inner, n.Body)
}

func runBlock(env *frames.Basic, body *object.Node) Value {
	guest.Mark(guest.Box(env))
	env.Announce()
	v := Nil
	for body != nil {
		if v = evalNode(body, env); !env.Scope.IsProg {
			break
		}
		if !object.IsTransfer(v) {
			v, body = Nil, body.Next
			continue
		}
		t := guest.As[*object.Transfer](v)
		if t.Depth != env.Scope.Depth {
			break
		}
		v, body = t.Value, t.To
		YieldIfDue()
	}
	env.Retract()
	return v
}

// Eval evaluates a form as part of its caller's frame, in its caller's dialect.
//
//telos:builtin EVAL
//telos:calls
func Eval(form Value) Value {
	switch {
	case form.IsPair():
		return FormFunctionFor(Nil, form, lispcode.Inner).Invoke(0, Nil, Nil, Nil, Nil)
	case guest.Is[*object.Symbol](form) && !isKeyword(form):
		return FreeValue(form)
	}
	return form
}

// FormFunctionFor makes a function of no arguments that evaluates a form.
func FormFunctionFor(name, form Value, flags uint32) *object.Function {
	f := &object.Function{Entry: Interpret, Kind: object.KindLambda, Flags: flags, Name: name, Definition: object.List3(object.SymLambda, Nil, form)}
	adopt(f, object.PlaceOf(form))
	return f
}

// Uninterruptible keeps the running process from being preempted.
var Uninterruptible bool
