package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// Generators are defined in the library, over the primitives. These
// variants stand in for direct calls of them, and do the same with no frame of
// their own. Whatever is out of the ordinary they leave to the library.

var (
	generatorSymbol *Symbol // %GENERATOR, which is bound to the handle of the one that is running
	generatorScope  *Scope  // binds it
)

func bootGenerators() {
	generatorSymbol, generatorScope = intern("%GENERATOR"), primitiveScope(Intern("%MAKE-GENERATOR"))
	generatorSymbol.dynamic, generatorSymbol.Cached = true, true // though never enlisted
	generatorScope.function.flags = lispcode.Library
	generatorScope.add(generatorSymbol, 0)
}

// MakeGenerator is %MAKE-GENERATOR, in fewer frames, since a program may keep very many.
//
//telos:builtin %MAKE-GENERATOR/1
//telos:calls
func MakeGenerator(body Value) Value { return stack.Then(makeGenerator, body, Nil, Nil) }

func makeGenerator(body, _, _ Value) Value {
	consumer, own, b := new(Descriptor), new(Descriptor), newBasic(generatorScope, nil)
	consumer.release()
	handle := guest.Cons(guest.Box(consumer), guest.Box(own))
	b.slots[0], b.held = handle, true
	own.continueCaller()
	own.generator = b.cell(0)
	own.base = stack.NewFrame(own.top, guest.Box(b), produceHandle)
	own.top = stack.NewFrame(own.base, guest.Box(&deputy{principal: consumer, fn: body}), deputise)
	return handle
}

// produceHandle is all that a generator does once its form has returned.
func produceHandle(basic, _ Value) Value {
	stack.Caller = stack.NewFrame(stack.Caller, basic, produceHandle)
	dropCaches()
	return produce(guest.As[*Basic](basic).get(0), Nil, Nil)
}

//telos:inline
func isHandle(v Value) bool {
	return v.IsPair() && guest.Is[*Descriptor](v.Car()) && guest.Is[*Descriptor](v.Cdr())
}

//telos:inline
func (d *Descriptor) isPlain() bool { return !d.released && !d.live && d.top != 0 }

// Generate is GENERATE.
//
//telos:builtin GENERATE/2 GENERATE/1
//telos:calls
//telos:busy
func Generate(handle, v Value) Value {
	if !isHandle(handle) || !guest.As[*Descriptor](handle.Car()).canNest(guest.As[*Descriptor](handle.Cdr())) {
		stack.Leave(generate, handle, v, 0)
		guest.Unwind()
	}
	consumer, own := guest.As[*Descriptor](handle.Car()), guest.As[*Descriptor](handle.Cdr())
	consumer.awaiting, own.released = true, true
	outer, save := generatorSymbol.Cell, guest.AddressOf(&consumer.top)
	cacheOnly(own.generator)
	guest.Store64(abi.ResultAt, uint64(v))
	left := stack.Nest(save, own.top, produce, guest.AddressOf(&generatorSymbol.Cell))
	if left == 0 {
		consumer.waitUnder(outer)
		consumer.await()
		heap.WillHold(save)
		guest.Unwind()
	}
	cacheOnly(outer)
	consumer.awaiting, own.released, own.base = false, false, 0
	heap.Replace(guest.AddressOf(&own.top), guest.Ref(left))
	return Value(guest.Load64(abi.ResultAt))
}

//telos:inline
func (d *Descriptor) canNest(own *Descriptor) bool {
	return d.released && !d.lasting && !d.awaiting && d.canPassAtOnce(own)
}

func generate(handle, v, _ Value) Value {
	if !isHandle(handle) || !guest.As[*Descriptor](handle.Cdr()).isPlain() || handle.Car() == handle.Cdr() {
		return CallLibrary("GENERATE", list2(handle, v))
	}
	consumer, own := guest.As[*Descriptor](handle.Car()), guest.As[*Descriptor](handle.Cdr())
	consumer.passControl(own)
	consumer.await()
	own.release()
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
var ProduceAction stack.Action = produce

func produce(v, _, _ Value) Value {
	if generatorSymbol.Cell == miss {
		hold(stack.Caller)
		generatorSymbol.cache(findBinding(stack.Caller, generatorSymbol))
	}
	handle := generatorSymbol.Cell.Value
	if !isHandle(handle) || !guest.As[*Descriptor](handle.Car()).isPlain() || handle.Car() == handle.Cdr() {
		return CallLibrary("PRODUCE", list1(v))
	}
	consumer := guest.As[*Descriptor](handle.Car())
	consumer.awaiting, consumer.lasting = false, consumer.lasting || guest.Load32(consumer.keepsAt()) != keeps
	guest.As[*Descriptor](handle.Cdr()).passControl(consumer)
	if !consumer.lasting {
		consumer.top, consumer.base, consumer.released = 0, 0, true
	}
	return v
}

// keeps counts the chains that have been kept. A generator during which it has
// changed may be entered again, as by FAIL, and then produces for its last consumer.
var keeps uint32

// keep holds a chain that the program may go back to.
func keep(f stack.Frame) {
	keeps++
	hold(f)
}

// keepsAt is the header's spare word, which has keeps as of the last GENERATE.
func (d *Descriptor) keepsAt() uint32 { return uint32(guest.RefOf(d)) + abi.AuxOffset }

func (d *Descriptor) await() {
	d.awaiting = true
	guest.Store32(d.keepsAt(), keeps)
}

// passControl leaves the running chain in d, and switches to another. Each
// keeps its binding of %GENERATOR, which spares PRODUCE the search.
func (d *Descriptor) passControl(to *Descriptor) {
	if d.canPassAtOnce(to) {
		d.waitUnder(generatorSymbol.Cell)
		cacheOnly(to.generator)
		d.top, stack.Caller = stack.Caller, to.top
		return
	}
	d.continueCaller()
	d.generator = generatorSymbol.Cell
	to.findBase()
	switchTo(to.top)
	cacheOnly(to.generator)
}

// canPassAtOnce reports whether neither side's frames need be held. They are entered
// only once, unless the descriptor is put to another use or code is discarded meanwhile.
//
//telos:inline
func (d *Descriptor) canPassAtOnce(to *Descriptor) bool {
	return to.isPlain() && to != d && to.discards == discards && !d.live && !Versioned && !anyLiveDescriptors
}

// waitUnder makes d ready for frames that are not held, whose %GENERATOR is in c.
func (d *Descriptor) waitUnder(c *Cell) {
	d.base, d.link, d.generator, d.released, d.discards = 0, nil, c, false, discards
}

// cacheOnly drops every cache but %GENERATOR's, which becomes c if that is not nil.
//
//telos:inline
func cacheOnly(c *Cell) {
	if firstCached != nil {
		guest.Seldom()
		dropCaches()
	}
	if c == nil {
		guest.Seldom()
		c = miss
	}
	generatorSymbol.point(c)
}

// settled returns d, made fit for any use.
func (d *Descriptor) settled() *Descriptor {
	if d.awaiting {
		guest.Spill()
	}
	d.findBase()
	return d
}

// findBase completes a descriptor that waitUnder left with no base.
func (d *Descriptor) findBase() {
	if d.base == 0 && d.top != 0 && !d.released {
		top, generator := d.top, d.generator
		d.continueFrom(top)
		d.top, d.generator = top, generator
	}
}
