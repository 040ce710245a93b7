package regimes

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Generators are defined in the library, over the primitives. These
// variants stand in for direct calls of them, and do the same with no frame of
// their own. Whatever is out of the ordinary they leave to the library.

// generatorScope binds %GENERATOR.
var generatorScope *object.Scope

func BootGenerators() {
	object.GeneratorSymbol, generatorScope = object.InternSymbol("%GENERATOR"), frames.PrimitiveScope(object.Intern("%MAKE-GENERATOR"))
	object.GeneratorSymbol.Dynamic, object.GeneratorSymbol.Cached = true, true // though never enlisted
	generatorScope.Function.Flags = lispcode.Library
	generatorScope.Add(object.GeneratorSymbol, 0)
}

// MakeGenerator is %MAKE-GENERATOR, in fewer frames, since a program may keep very many.
//
//telos:builtin %MAKE-GENERATOR/1
//telos:calls
func MakeGenerator(body Value) Value { return stack.Then(makeGenerator, body, Nil, Nil) }

func makeGenerator(body, _, _ Value) Value {
	consumer, own, b := new(frames.Descriptor), new(frames.Descriptor), frames.NewBasic(generatorScope, nil)
	consumer.Release()
	handle := guest.Cons(guest.Box(consumer), guest.Box(own))
	b.Slots[0], b.Promoted = handle, true
	own.ContinueCaller()
	own.Generator = b.Cell(0)
	own.Base = stack.NewFrame(own.Top, guest.Box(b), produceHandle)
	own.Top = stack.NewFrame(own.Base, guest.Box(&frames.ErrorRoute{Principal: consumer, Fn: body}), eval.CallRouted)
	return handle
}

// produceHandle is all that a generator does once its form has returned.
func produceHandle(basic, _ Value) Value {
	stack.Caller = stack.NewFrame(stack.Caller, basic, produceHandle)
	object.DropCaches()
	return produce(guest.As[*frames.Basic](basic).Get(0), Nil, Nil)
}

//telos:inline
func isHandle(v Value) bool {
	return v.IsPair() && guest.Is[*frames.Descriptor](v.Car()) && guest.Is[*frames.Descriptor](v.Cdr())
}

//telos:inline
func IsOrdinary(d *frames.Descriptor) bool { return !d.Released && !d.Live && d.Top != 0 }

// Generate is GENERATE.
//
//telos:builtin GENERATE/2 GENERATE/1
//telos:calls
//telos:busy
func Generate(handle, v Value) Value {
	if !isHandle(handle) || !canNest(guest.As[*frames.Descriptor](handle.Car()), guest.As[*frames.Descriptor](handle.Cdr())) {
		stack.LeaveFree(generate, handle, v, 0)
		guest.Unwind()
	}
	consumer, own := guest.As[*frames.Descriptor](handle.Car()), guest.As[*frames.Descriptor](handle.Cdr())
	consumer.Awaiting, own.Released = true, true
	outer, save := object.GeneratorSymbol.Cell, guest.AddressOf(&consumer.Top)
	object.CacheOnly(own.Generator)
	guest.Store64(abi.ResultAt, uint64(v))
	left, back := stack.Nest(save, own.Top, produce, guest.AddressOf(&object.GeneratorSymbol.Cell))
	if !back {
		waitUnder(consumer, outer)
		await(consumer)
		heap.WillHold(save)
		guest.Unwind()
	}
	object.CacheOnly(outer)
	consumer.Awaiting, own.Released, own.Base = false, false, 0
	heap.Replace(guest.AddressOf(&own.Top), guest.Ref(left))
	return Value(guest.Load64(abi.ResultAt))
}

//telos:inline
func canNest(d *frames.Descriptor, own *frames.Descriptor) bool {
	return d.Released && !d.Lasting && !d.Awaiting && canPassAtOnce(d, own)
}

func generate(handle, v, _ Value) Value {
	if !isHandle(handle) || !IsOrdinary(guest.As[*frames.Descriptor](handle.Cdr())) || handle.Car() == handle.Cdr() {
		return eval.CallLibrary("GENERATE", object.List2(handle, v))
	}
	consumer, own := guest.As[*frames.Descriptor](handle.Car()), guest.As[*frames.Descriptor](handle.Cdr())
	passControl(consumer, own)
	await(consumer)
	own.Release()
	return v
}

// Produce1 is PRODUCE.
//
//telos:builtin PRODUCE/1
//telos:calls
func Produce1(v Value) Value {
	stack.Leave(produce, v, 0, 0)
	guest.Unwind()
	return 0
}

// ProduceAction is for compiled code, which starts it itself.
//
//telos:export
var ProduceAction stack.Action = produce

func produce(v, _, _ Value) Value {
	if object.GeneratorSymbol.Cell == object.Miss {
		frames.PromoteChain(stack.Caller)
		object.GeneratorSymbol.Cache(frames.FindBinding(stack.Caller, object.GeneratorSymbol))
	}
	handle := object.GeneratorSymbol.Cell.Value
	if !isHandle(handle) || !IsOrdinary(guest.As[*frames.Descriptor](handle.Car())) || handle.Car() == handle.Cdr() {
		return eval.CallLibrary("PRODUCE", object.List1(v))
	}
	consumer := guest.As[*frames.Descriptor](handle.Car())
	consumer.Awaiting, consumer.Lasting = false, consumer.Lasting || guest.Load32(retentionsAt(consumer)) != frames.Retentions
	passControl(guest.As[*frames.Descriptor](handle.Cdr()), consumer)
	if !consumer.Lasting {
		consumer.Top, consumer.Base, consumer.Released = 0, 0, true
	}
	return v
}

// retentionsAt is the header's spare word, which has keeps as of the last GENERATE.
func retentionsAt(d *frames.Descriptor) uint32 { return uint32(guest.RefOf(d)) + abi.AuxOffset }

func await(d *frames.Descriptor) {
	d.Awaiting = true
	guest.Store32(retentionsAt(d), frames.Retentions)
}

// passControl leaves the running chain in d, and switches to another. Each
// keeps its binding of %GENERATOR, which spares PRODUCE the search.
func passControl(d *frames.Descriptor, to *frames.Descriptor) {
	if canPassAtOnce(d, to) {
		waitUnder(d, object.GeneratorSymbol.Cell)
		object.CacheOnly(to.Generator)
		d.Top, stack.Caller = stack.Caller, to.Top
		return
	}
	d.ContinueCaller()
	d.Generator = object.GeneratorSymbol.Cell
	to.FindBase()
	frames.SwitchTo(to.Top)
	object.CacheOnly(to.Generator)
}

// canPassAtOnce reports whether neither side's frames need be held. They are entered
// only once, unless the descriptor is put to another use or code is discarded meanwhile.
//
//telos:inline
func canPassAtOnce(d *frames.Descriptor, to *frames.Descriptor) bool {
	return IsOrdinary(to) && to != d && to.Discards == frames.Discards && !d.Live && !object.Versioned && !frames.AnyLiveDescriptors
}

// waitUnder makes d ready for frames that are not held, whose %GENERATOR is in c.
func waitUnder(d *frames.Descriptor, c *object.Cell) {
	d.Base, d.Link, d.Generator, d.Released, d.Discards = 0, nil, c, false, frames.Discards
}
