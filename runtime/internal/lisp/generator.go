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
	generatorSymbol.dynamic = true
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
	consumer.continueCaller()
	handle := guest.Cons(guest.Box(consumer), guest.Box(own))
	b.slots[0], b.held = handle, true
	own.discards, own.generator = discards, b.cell(0)
	own.base = stack.NewFrame(consumer.top, guest.Box(b), produceHandle)
	own.top = stack.NewFrame(own.base, guest.Box(&deputy{principal: consumer, fn: body}), deputise)
	return handle
}

// produceHandle is all that a generator does once its form has returned.
func produceHandle(basic, _ Value) Value {
	stack.Caller = stack.NewFrame(stack.Caller, basic, produceHandle)
	dropCaches()
	return produce(Nil, guest.As[*Basic](basic).get(0), Nil)
}

//telos:inline
func isHandle(v Value) bool {
	return v.IsPair() && guest.Is[*Descriptor](v.Car()) && guest.Is[*Descriptor](v.Cdr())
}

//telos:inline
func (d *Descriptor) isPlain() bool { return !d.released && !d.live && d.top != 0 }

// Generate1 is GENERATE with no value to pass.
//
//telos:builtin GENERATE/1
//telos:calls
//telos:busy
func Generate1(handle Value) Value {
	v := visitGenerator(handle, Nil)
	if v == Unbound {
		guest.Unwind()
	}
	return v
}

// Generate2 is GENERATE.
//
//telos:builtin GENERATE/2
//telos:calls
//telos:busy
func Generate2(handle, v Value) Value {
	if v = visitGenerator(handle, v); v == Unbound {
		guest.Unwind()
	}
	return v
}

// visitGenerator returns what the generator produces, or Unbound if a spill has begun.
//
//telos:inline
func visitGenerator(handle, v Value) Value {
	consumer, own := guest.As[*Descriptor](car(handle)), guest.As[*Descriptor](cdr(handle))
	if !isHandle(handle) || consumer.lasting || consumer.awaiting || !consumer.canPassAtOnce(own) {
		stack.Leave(generate, handle, v)
		return Unbound
	}
	consumer.passAtOnce(own)
	consumer.await()
	own.released = true
	guest.Store64(abi.ResultAt, uint64(v))
	left, produced := stack.Nest(guest.AddressOf(&consumer.top), own.top, produce, handle)
	if left == 0 {
		heap.WillHold(guest.AddressOf(&consumer.top))
		return Unbound
	}
	own.passAtOnce(consumer)
	own.top, consumer.top, consumer.released, consumer.awaiting = left, 0, true, false
	return produced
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
	stack.Leave(produce, generatorSymbol.Cell.Value, v)
	guest.Unwind()
	return 0
}

func produce(_, v, _ Value) Value {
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
		d.passAtOnce(to)
		d.top, stack.Caller = stack.Caller, to.top
		return
	}
	d.continueCaller()
	if generatorSymbol.Cell != miss {
		d.generator = generatorSymbol.Cell
	}
	to.findBase()
	switchTo(to.top)
	if to.generator != nil {
		generatorSymbol.cache(to.generator)
	}
}

// canPassAtOnce reports whether neither side's frames need be held. They are entered
// only once, unless the descriptor is put to another use or code is discarded meanwhile.
//
//telos:inline
func (d *Descriptor) canPassAtOnce(to *Descriptor) bool {
	return to.isPlain() && to != d && to.discards == discards && !d.live && !Versioned && !anyLiveDescriptors
}

// passAtOnce does all of such a switch but for the frames.
//
//telos:inline
func (d *Descriptor) passAtOnce(to *Descriptor) {
	s := generatorSymbol
	if own := s.Cell; own == miss {
		d.generator = nil
	} else if own != d.generator {
		d.generator = own
	}
	d.base, d.closure, d.released, d.discards = 0, nil, false, discards
	if firstCached != s || s.nextCached != nil {
		dropCaches()
	}
	if to.generator != nil {
		s.cache(to.generator)
	} else {
		s.cache(miss)
	}
}

// settled returns d, made fit for any use.
func (d *Descriptor) settled() *Descriptor {
	if d.awaiting {
		guest.Spill()
	}
	d.findBase()
	return d
}

// findBase completes a descriptor that passAtOnce left with no base.
func (d *Descriptor) findBase() {
	if d.base == 0 && d.top != 0 && !d.released {
		top, generator := d.top, d.generator
		d.continueFrom(top)
		d.top, d.generator = top, generator
	}
}
