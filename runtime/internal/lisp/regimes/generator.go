package regimes

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// A generator is a control.Process on top of its maker's frames, and its handle is
// a pair of descriptors: where its consumer waits, and where it does. Each is released
// while its side runs. PRODUCE finds the handle as it would any free variable, in %GENERATOR.

// BootGenerators makes %GENERATOR, which the frame at each generator's base binds.
func BootGenerators() {
	s := object.InternSymbol("%GENERATOR")
	s.Dynamic, s.Bound, s.Cell, s.Cached = true, true, object.Miss, true // though never enlisted
	object.GeneratorSymbol = s
}

// MakeGenerator is GENERATOR for a function of no arguments.
//
//telos:builtin %MAKE-GENERATOR
//telos:calls
func MakeGenerator(body Value) Value {
	stack.Leave(makeGenerator, body, Nil, Nil)
	guest.Unwind()
	return 0
}

func makeGenerator(body, _, _ Value) Value {
	g := &frames.Generator{Consumer: &frames.Descriptor{Released: true}, Own: new(frames.Descriptor)}
	g.Process = control.NewProcess(0, guest.RefOf(g))
	handle := guest.Cons(guest.Box(g.Consumer), guest.Box(g.Own))
	g.Binding = object.NewCell(handle, object.Present)
	frames.PromoteChain(stack.Caller)
	base := stack.NewFrame(stack.Caller, guest.Box(g.Process.Base), nil)
	g.Own.Generator, g.Own.Top = g, stack.NewFrame(base, guest.Cons(body, Nil), runGenerator)
	g.Own.Park(g.Binding)
	if object.Versioned {
		g.Place = object.NewCell(placeOf(g), object.Present)
		g.Own.SetParkedAt(0)
	}
	return handle
}

// runGenerator takes the place of the frame at a generator's base, as a program may keep
// very many of them. Once the form has returned, it only produces the handle.
func runGenerator(body, _ Value) Value {
	base := stack.Caller.Mark()
	guest.Mark(base)
	stack.Caller = stack.Caller.Link()
	eval.Call0(body.Car())
	for {
		p := guest.As[*control.Guard](base).Process
		p.Cut(0)
		object.CacheOnly(frames.GeneratorOf(p).Binding)
		Produce(frames.GeneratorOf(p).Binding.Value)
	}
}

//telos:inline
func isHandle(v Value) bool {
	return v.IsPair() && guest.Is[*frames.Descriptor](v.Car()) && guest.Is[*frames.Descriptor](v.Cdr())
}

//telos:section Coroutines and generators

// Generate runs the generator with a `handle` to its next PRODUCE, and returns what that
// is given, or the handle if the generator has ended. Its last PRODUCE returns `value`.
//
//telos:builtin GENERATE
//telos:parameters handle &optional value
//telos:raises BAD-ARGUMENT RELEASED
//telos:calls
//telos:busy
func Generate(handle, value Value) Value {
	if !isHandle(handle) || !canNest(guest.As[*frames.Descriptor](handle.Car()), guest.As[*frames.Descriptor](handle.Cdr())) {
		guest.Seldom()
		stack.LeaveFree(generate, handle, value, 0)
		guest.Unwind()
	}
	consumer, own := guest.As[*frames.Descriptor](handle.Car()), guest.As[*frames.Descriptor](handle.Cdr())
	p, outerTop, outerProcess := own.Generator.Process, control.Top, control.Current
	if p.Base.Next != outerTop {
		guest.Seldom()
		p.Base.Next = outerTop
	}
	consumer.Awaiting, control.Top, control.Current = true, p.Top, p.Top.Process
	outer := object.GeneratorSymbol.Cell
	object.CacheOnly(own.Binding)
	guest.Store64(abi.ResultAt, uint64(value))
	left, back := stack.Nest(guest.AddressOf(&consumer.Top), own.Top, produce, guest.AddressOf(&object.GeneratorSymbol.Cell))
	if !back {
		guest.Seldom()
		leaveNest(own, outer)
		guest.Unwind()
	}
	object.CacheOnly(outer)
	if p.Top != control.Top {
		guest.Seldom()
		p.Top = control.Top
	}
	consumer.Awaiting, control.Top, control.Current = false, outerTop, outerProcess
	heap.Replace(guest.AddressOf(&own.Top), guest.Ref(left))
	return Value(guest.Load64(abi.ResultAt))
}

// canNest reports whether a generator can run on top of its consumer's native frames.
//
//telos:inline
func canNest(consumer, own *frames.Descriptor) bool {
	return consumer.IsIdle() && own.IsParked() && own.Generator != nil && own.Generator.Consumer == consumer
}

// leaveNest completes a GENERATE whose consumer is about to be spilled after all, with its binding of %GENERATOR in a cell.
//
//telos:noinline
func leaveNest(own *frames.Descriptor, binding *object.Cell) {
	g := own.Generator
	g.Consumer.Park(binding)
	g.Consumer.SetParkedAt(own.ParkedAt()) // since the generator may have discarded code meanwhile
	own.SetParkedAt(0)
	own.Released, g.Retentions, g.Process.Owner = true, frames.Retentions, control.Root
	heap.WillHold(guest.AddressOf(&g.Consumer.Top))
}

// generate is GENERATE as an action, for every other case.
func generate(handle, v, _ Value) Value {
	for !isHandle(handle) {
		handle = eval.Raise("BAD-ARGUMENT", "not a generator", handle)
	}
	consumer, own := guest.As[*frames.Descriptor](handle.Car()), guest.As[*frames.Descriptor](handle.Cdr())
	g := own.Generator
	if g == nil || g.Consumer != consumer {
		return resumeByHand(consumer, guest.Cons(handle.Cdr(), Nil), v)
	}
	p := g.Process
	if object.Versioned {
		if consumer.Awaiting && isRunning(p) {
			return eval.Raise("RELEASED", "released descriptor", handle.Cdr())
		}
		loadPlace(g)
	}
	if own.Released && p.State == control.Ended {
		return handle
	}
	if !own.IsOrdinary() {
		return resumeByHand(consumer, guest.Cons(handle.Cdr(), Nil), v)
	}
	park(consumer)
	consumer.Awaiting, g.Retentions = true, frames.Retentions
	p.Base.Next, p.Owner = control.Top, control.Root
	to, binding, top := own.Top, own.Binding, p.Top
	if !own.IsParked() {
		own.FindBase()
		top = frames.GuardAt(to)
	}
	own.Top, own.Base, own.Released = 0, 0, true
	own.SetParkedAt(0)
	if object.Versioned {
		savePlace(g)
		lendContext(p, top)
	}
	frames.SwitchUnder(to, top)
	object.CacheOnly(binding)
	return v
}

// resumeByHand passes control between descriptors that GENERATOR did not make, or that the program has changed.
func resumeByHand(from *frames.Descriptor, to, v Value) Value {
	target := frames.Position(to).Top
	from.ContinueCaller()
	frames.Retain(from.Top)
	frames.SwitchTo(target)
	return v
}

// ProduceAction is for compiled code, which starts it itself.
//
//telos:export
var ProduceAction stack.Action = produce

// Produce makes the consumer's GENERATE return `x`. It returns the value of the next GENERATE.
//
//telos:builtin PRODUCE
//telos:parameters &optional x
//telos:raises NO-FRAME
//telos:calls
func Produce(x Value) Value {
	stack.Leave(produce, x, 0, 0)
	guest.Unwind()
	return 0
}

func produce(v, _, _ Value) Value {
	if object.GeneratorSymbol.Cell == object.Miss {
		frames.PromoteChain(stack.Caller)
		object.GeneratorSymbol.Cache(frames.FindBinding(stack.Caller, object.GeneratorSymbol))
	}
	handle := object.GeneratorSymbol.Cell.Value
	if !isHandle(handle) {
		return eval.Raise("NO-FRAME", "no generator is running, to produce", v)
	}
	consumer, own := guest.As[*frames.Descriptor](handle.Car()), guest.As[*frames.Descriptor](handle.Cdr())
	g := own.Generator
	if g == nil || g.Consumer != consumer || !consumer.IsOrdinary() {
		return resumeByHand(own, handle.Car(), v)
	}
	if object.Versioned && g.Place == nil {
		g.Place = object.NewCell(placeOf(g), nil)
	}
	p := g.Process
	park(own)
	p.Top, p.State = control.Top, control.Suspended
	consumer.Awaiting, consumer.Lasting = false, consumer.Lasting || g.Retentions != frames.Retentions
	if consumer.IsParked() && !consumer.Lasting {
		frames.SwitchUnder(consumer.Top, p.Base.Next)
	} else {
		consumer.FindBase()
		frames.SwitchTo(consumer.Top)
	}
	object.CacheOnly(consumer.Binding)
	if object.Versioned {
		savePlace(g)
	}
	if !consumer.Lasting {
		consumer.Top, consumer.Base, consumer.Released = 0, 0, true
		consumer.SetParkedAt(0)
	}
	return v
}

// park leaves the running chain in d.
func park(d *frames.Descriptor) {
	d.Top = stack.Caller
	d.Park(object.GeneratorSymbol.Cell)
	if object.Versioned || frames.AnyLiveDescriptors {
		frames.SaveChain(stack.Caller)
		d.SetParkedAt(0)
	}
}

// endGenerator notes that a generator has failed into its consumer's choice points,
// unless that has led to a context in which it still waits.
func endGenerator(g *frames.Generator) {
	g.Consumer.Awaiting = false
	if g.Place != nil {
		loadPlace(g)
	}
	if g.Own.Released {
		g.Process.State = control.Ended
		if g.Place != nil {
			savePlace(g)
		}
	}
}
