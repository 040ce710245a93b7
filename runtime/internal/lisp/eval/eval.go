package eval

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// The interpreter charges only what the tree says (see meter.go), so its own
// recursion is unmetered.

// Interpret is the Entry of a function that is not compiled.
//
//telos:busy
func Interpret(self guest.Ref, n int32, a, b, c, more Value) Value {
	var closure object.Closure
	f := guest.From[*object.Function](self)
	if self.Layout() == guest.LayoutOf[object.Closure]() {
		closure = guest.From[object.Closure](self)
		f = guest.As[*object.Function](closure[0])
	}
	for f.Body == nil {
		guest.Seldom()
		expandAtFirstCall(f)
	}
	body, scope := f.Body, f.Scope
	if countTurn(f) && Busy(f, false) {
		guest.Seldom()
		return f.Entry(self, n, a, b, c, more)
	}
	env := frames.NewBasic(scope, nil)
	next := bindArguments(env, f, n, a, b, c, more)
	for i := 1; i < len(closure); i++ {
		env.Initialise(next, closure[i])
		next++
	}
	return activate(env, body)
}

// TurnMask is one less than the number of a function's turns after which Busy is called.
var TurnMask uint32

// countTurn counts a call of f or a turn of one of its loops, and reports whether Busy is to hear of it.
//
//telos:inline
func countTurn(f *object.Function) bool {
	if f.Compilations == object.MaxCompilations {
		return false
	}
	f.Turns++
	return f.Turns&TurnMask == 0
}

// bindArguments returns how many slots it filled.
//
//telos:inline
func bindArguments(b *frames.Basic, f *object.Function, n int32, x, y, z, more Value) int32 {
	if f.Is(lispcode.Nospread) {
		b.Initialise(0, guest.Int(int64(n)))
		b.Initialise(1, object.ArgumentsFrom(0, n, x, y, z, more))
		return 2
	}
	filled := f.Required
	if f.Is(lispcode.Rest) {
		b.Initialise(filled, object.ArgumentsFrom(filled, n, x, y, z, more))
		filled++
	}
	for i := range f.Required {
		b.Initialise(i, x)
		x, y, z, more = y, z, object.Car(more), object.Cdr(more)
	}
	return filled
}

// activate is the base frame of an interpreted activation.
//
//telos:busy
//telos:unmetered
func activate(env *frames.Basic, body *object.Node) Value {
	guest.Mark(guest.Box(env))
	env.Announce()
	v := evalNode(body, env)
	env.Retract()
	if object.IsTransfer(v) {
		guest.Seldom()
		return stack.ThenFree(enterCompiled, v, Nil, Nil)
	}
	if exit := env.ExitFunction(); exit != Nil {
		guest.Seldom()
		return stack.ThenFree(ExitAfterReturn, exit, v, Nil)
	}
	return v
}

// ExitAfterReturn calls an exit function in place of the frame that asked.
func ExitAfterReturn(exit, v, _ Value) Value {
	stack.Caller = stack.Caller.Link()
	return Call1(exit, v)
}

// evalOperand is evalNode, with no call for a constant or a variable of the text.
//
//telos:inline
func evalOperand(n *object.Node, env *frames.Basic) Value {
	if n.Kind == lispcode.Const {
		return n.Value
	}
	if n.Kind == lispcode.Local {
		if v := env.Within(n.Scope).Get(n.Index); v != Unbound {
			return v
		}
	}
	return evalNode(n, env)
}

// evalNode gives the value of a node, or the Transfer of a GO or RETURN that leaves it.
//
//telos:busy
//telos:unmetered
func evalNode(n *object.Node, env *frames.Basic) Value {
	for {
		if Stepping {
			guest.Seldom()
			beforeNode(n, env)
		}
		switch n.Kind {
		case lispcode.Const, lispcode.Go:
			return n.Value
		case lispcode.Local:
			if v := env.Within(n.Scope).Get(n.Index); v != Unbound {
				return v
			}
			return visit(n, env, 0, Nil, Nil, Nil, Nil)
		case lispcode.SetLocal:
			v := evalOperand(n.First, env)
			if !object.IsTransfer(v) {
				env.Within(n.Scope).Set(n.Index, v)
			}
			return v
		case lispcode.Free:
			if v := guest.As[*object.Symbol](n.Value).Cell.Value; v != Unbound {
				return v
			}
			return visit(n, env, 0, Nil, Nil, Nil, Nil)
		case lispcode.If, lispcode.Or:
			v := evalOperand(n.First, env)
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
		case lispcode.Charge:
			guest.Charge(int64(n.Index))
			n = n.First
		case lispcode.Prologue:
			passSafePoint(n, env)
			n = n.First
		case lispcode.Let, lispcode.Prog:
			return evalBlock(n, env)
		default:
			if n.Quick == 0 {
				return evalOperands(n, env)
			}
			a := evalOperand(n.First, env)
			if object.IsTransfer(a) {
				return a
			}
			if n.Quick < quickCons {
				if v := quickOfOne(n.Quick, a); v != Unbound {
					return v
				}
				return visit(n, env, 1, a, Nil, Nil, Nil)
			}
			b := evalOperand(n.First.Next, env)
			if object.IsTransfer(b) {
				return passOn(b, 1, a, Nil, Nil, Nil)
			}
			if v := quickOfTwo(n, a, b); v != Unbound {
				return v
			}
			return visit(n, env, 2, a, b, Nil, Nil)
		}
	}
}

// passSafePoint charges a unit, and makes the frame of a safe point only if the meter runs out.
//
//telos:inline
func passSafePoint(n *object.Node, env *frames.Basic) {
	if guest.Meter() >= 1<<abi.FuelShift {
		guest.Charge(1)
	} else {
		guest.Seldom()
		stopAt(n, env)
	}
}

//telos:noinline
//telos:unmetered
func stopAt(n *object.Node, env *frames.Basic) {
	guest.Mark(guest.Box(&frames.Visit{Node: n, Env: env}))
	guest.Poll()
	frames.WriteOwnersBack() // see returnedAgain
}

// AtSafePoint reports whether a frame that a safe point has spilled is one of Lisp
// code, compiled or interpreted, and not of a built-in.
func AtSafePoint(f stack.Frame) bool {
	return f.Has(abi.SiteProgram) || guest.Is[*frames.Visit](f.Mark())
}

// evalOperands evaluates a node that needs the values of all its operands.
//
//telos:busy
//telos:unmetered
func evalOperands(n *object.Node, env *frames.Basic) Value {
	count, a, b, c, more := int32(0), Nil, Nil, Nil, Nil
	for operand := n.First; operand != nil; operand = operand.Next {
		v := evalOperand(operand, env)
		switch {
		case object.IsTransfer(v):
			return passOn(v, count, a, b, c, more)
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
	if n.Kind == lispcode.Return {
		return object.ReturnTransfer(n.Scope, a)
	}
	inOrder := Nil // a new list, since a frame that holds more may be entered again
	for ; more != Nil; more = more.Cdr() {
		inOrder = guest.Cons(more.Car(), inOrder)
	}
	return visit(n, env, count, a, b, c, inOrder)
}

// visit is the frame in which the interpreter waits for a call.
//
//telos:busy
func visit(n *object.Node, env *frames.Basic, count int32, a, b, c, more Value) Value {
	mark := &frames.Visit{Node: n, Env: env}
	guest.Mark(guest.Box(mark))
	var result Value
	switch n.Kind {
	case lispcode.Builtin, lispcode.Known, lispcode.Call:
		f := n.Function
		if n.Kind == lispcode.Call {
			f = guest.As[*object.Symbol](n.Value).Fn
		} else if f.Is(lispcode.Arithmetic) {
			noteOperands(n, a, b)
		}
		result = f.Invoke(count, a, b, c, more)
	case lispcode.Apply:
		result = CallValue(a, count-1, b, c, object.Car(more), object.Cdr(more))
	case lispcode.SetFree:
		result = SetFree(n.Value, a)
	case lispcode.Closure:
		result = makeClosure(n.Function, env)
	default:
		result = FreeValue(n.Value)
	}
	if mark.NoteReturn() || env.Root.Compiled {
		guest.Seldom()
		return returnedAgain(n, env, result)
	}
	return result
}

// evalBlock evaluates a LET or a PROG.
//
//telos:busy
//telos:unmetered
func evalBlock(n *object.Node, env *frames.Basic) Value {
	last, earlier := Nil, Nil
	for operand := n.First; operand != nil; operand = operand.Next {
		if last = evalOperand(operand, env); object.IsTransfer(last) {
			return passOn(last, 0, Nil, Nil, Nil, earlier)
		}
		if operand.Next != nil {
			earlier = guest.Cons(last, earlier)
		}
	}
	inner := frames.NewBasic(n.Scope, env)
	for i := n.Scope.Count - 1; i >= 0; i-- {
		inner.Initialise(i, last)
		last, earlier = earlier.Car(), earlier.Cdr()
	}
	return runBlock(inner, n)
}

// runBlock is the frame of a scope.
//
//telos:busy
//telos:unmetered
func runBlock(env *frames.Basic, block *object.Node) Value {
	guest.Mark(guest.Box(env))
	env.Announce()
	v := Nil
	for n := block.Body; n != nil; {
		if n.Kind == lispcode.Label {
			n = n.Next
			continue
		}
		if v = evalNode(n, env); block.Kind == lispcode.Let {
			break
		}
		if !object.IsTransfer(v) {
			v, n = Nil, n.Next
			continue
		}
		t := guest.As[*object.Transfer](v)
		if t.Depth != env.Scope.Depth {
			break
		}
		if t.From != nil {
			passSafePoint(t.From, env)
			if isCompiledByNow(env.Scope.Function) {
				guest.Seldom()
				if v = handOver(t.From, env, Nil); v != Unbound {
					break
				}
			}
		}
		v, n = t.Value, t.To
	}
	env.Retract()
	return v
}

//telos:section Control

// Eval returns the value of `form`, evaluated as part of the caller's frame and in its dialect.
//
//telos:builtin EVAL
//telos:parameters form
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
	f := &object.Function{
		Entry: Interpret, Kind: object.KindLambda, Flags: flags | lispcode.Form, Name: name,
		Definition: object.List3(object.SymLambda, Nil, form),
	}
	adopt(f, object.PlaceOf(form))
	return f
}

// Uninterruptible keeps the running process from being preempted.
var Uninterruptible bool
