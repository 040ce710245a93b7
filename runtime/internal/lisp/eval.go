package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

// The interpreter keeps what it has computed so far in locals and in lists that
// it never changes, so any of its frames can be entered again. An activation is
// several native frames: one for each scope, marked with its basic frame, and on
// top one for the pending call, marked with a Visit.

// A Visit marks the frame in which the interpreter waits for a call.
type Visit struct {
	node *Node
	env  *Basic
}

// interpret is the Entry of a function that is not compiled.
func interpret(self guest.Ref, n int32, a, b, c, more Value) Value {
	var closure Closure
	f := guest.From[*Function](self)
	if self.Layout() == guest.LayoutOf[Closure]() {
		closure = guest.From[Closure](self)
		f = guest.As[*Function](closure[0])
	}
	for f.body == nil {
		expandFunction(f, false)
	}
	body, scope := f.body, f.scope
	if f.busy() && compileFrom(f) {
		return f.Entry(self, n, a, b, c, more)
	}
	env := newBasic(scope, nil)
	next := env.bindArguments(f, n, a, b, c, more)
	for i := 1; i < len(closure); i++ {
		env.slots[next] = closure[i]
		next++
	}
	return activate(env, body)
}

// bindArguments returns how many slots it filled.
func (b *Basic) bindArguments(f *Function, n int32, x, y, z, more Value) int32 {
	if f.is(lispcode.Nospread) {
		b.slots[0], b.slots[1] = guest.Int(int64(n)), ArgumentsFrom(0, n, x, y, z, more)
		return 2
	}
	filled := f.required
	if f.is(lispcode.Rest) {
		b.slots[filled] = ArgumentsFrom(filled, n, x, y, z, more)
		filled++
	}
	for i := range f.required {
		b.slots[i] = x
		x, y, z, more = y, z, car(more), cdr(more)
	}
	return filled
}

// activate is the base frame of an interpreted activation.
func activate(env *Basic, body *Node) Value {
	guest.Mark(guest.Box(env))
	env.announce()
	yieldIfDue()
	v := evalNode(body, env)
	env.retract()
	if exit := env.exitFunction(); exit != Nil {
		return stack.Then(exitAfterReturn, exit, v, Nil)
	}
	return v
}

// exitAfterReturn calls an exit function in place of the frame that asked.
func exitAfterReturn(exit, v, _ Value) Value {
	stack.Caller = stack.Caller.Link()
	return Call1(exit, v)
}

func evalNode(n *Node, env *Basic) Value {
	for {
		if stepping {
			beforeNode(n, env)
		}
		switch n.kind {
		case lispcode.Const, lispcode.Go:
			return n.value
		case lispcode.Local:
			if v := env.within(n.variable.scope).get(n.variable.index); v != Unbound {
				return v
			}
			return visit(n, env, 0, Nil, Nil, Nil, Nil)
		case lispcode.Free:
			if v := guest.As[*Symbol](n.value).Cell.Value; v != Unbound {
				return v
			}
			return visit(n, env, 0, Nil, Nil, Nil, Nil)
		case lispcode.If, lispcode.Or:
			v := evalNode(n.first, env)
			switch {
			case v == Nil && n.kind == lispcode.If:
				n = n.first.next.next
			case isTransfer(v), v != Nil && n.kind == lispcode.Or:
				return v
			default:
				n = n.first.next
			}
		case lispcode.Seq:
			for n = n.first; n.next != nil; n = n.next {
				if v := evalNode(n, env); isTransfer(v) {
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
func evalOperands(n *Node, env *Basic) Value {
	count, a, b, c, more := int32(0), Nil, Nil, Nil, Nil
	for operand := n.first; operand != nil; operand = operand.next {
		v := evalNode(operand, env)
		switch {
		case isTransfer(v):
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
	switch n.kind {
	case lispcode.SetLocal:
		env.within(n.variable.scope).set(n.variable.index, a)
		return a
	case lispcode.Return:
		return returnTransfer(n.scope, a)
	}
	if more != Nil {
		more = reversed(more)
	}
	return visit(n, env, count, a, b, c, more)
}

func visit(n *Node, env *Basic, count int32, a, b, c, more Value) Value {
	guest.Mark(guest.Box(&Visit{node: n, env: env}))
	switch n.kind {
	case lispcode.Free, lispcode.Local:
		return FreeValue(n.value)
	case lispcode.SetFree:
		return SetFree(n.value, a)
	case lispcode.Call:
		return guest.As[*Symbol](n.value).Fn.invoke(count, a, b, c, more)
	case lispcode.Apply:
		return CallValue(a, count-1, b, c, car(more), cdr(more))
	case lispcode.Closure:
		return makeClosure(n.function, env)
	}
	return n.function.invoke(count, a, b, c, more)
}

func evalBlock(n *Node, env *Basic) Value {
	values := Nil
	for operand := n.first; operand != nil; operand = operand.next {
		v := evalNode(operand, env)
		if isTransfer(v) {
			return v
		}
		values = guest.Cons(v, values)
	}
	inner := newBasic(n.scope, env)
	for i := n.scope.count - 1; i >= 0; i-- {
		inner.slots[i], values = values.Car(), values.Cdr()
	}
	return runBlock(inner, n.body)
}

func runBlock(env *Basic, body *Node) Value {
	guest.Mark(guest.Box(env))
	env.announce()
	v := Nil
	for body != nil {
		if v = evalNode(body, env); !env.scope.isProg {
			break
		}
		if !isTransfer(v) {
			v, body = Nil, body.next
			continue
		}
		t := guest.As[*Transfer](v)
		if t.Depth != env.scope.Depth {
			break
		}
		v, body = t.Value, t.to
		yieldIfDue()
	}
	env.retract()
	return v
}

// Eval evaluates a form as part of its caller's frame, in its caller's dialect.
//
//telos:builtin EVAL
//telos:calls
func Eval(form Value) Value {
	switch {
	case form.IsPair():
		return formFunctionFor(Nil, form, lispcode.Inner).invoke(0, Nil, Nil, Nil, Nil)
	case guest.Is[*Symbol](form) && !isKeyword(form):
		return FreeValue(form)
	}
	return form
}

// formFunctionFor makes a function of no arguments that evaluates a form.
func formFunctionFor(name, form Value, flags uint32) *Function {
	f := &Function{Entry: interpret, kind: kindLambda, flags: flags, name: name, definition: list3(symLambda, Nil, form)}
	f.adopt(placeOf(form))
	return f
}
