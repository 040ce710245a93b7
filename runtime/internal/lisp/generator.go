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
	return produce(guest.As[*Basic](basic).get(0), Nil, Nil)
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
func Generate1(handle Value) Value {
	if !switchToGenerator(handle, Nil) {
		return stack.Then(generate, handle, Nil, Nil)
	}
	guest.Unwind()
	return 0
}

// Generate2 is GENERATE.
//
//telos:builtin GENERATE/2
//telos:calls
func Generate2(handle, v Value) Value {
	if !switchToGenerator(handle, v) {
		return stack.Then(generate, handle, v, Nil)
	}
	guest.Unwind()
	return 0
}

//telos:inline
func switchToGenerator(handle, v Value) bool {
	if !isHandle(handle) || !guest.As[*Descriptor](handle.Car()).switchAtOnce(guest.As[*Descriptor](handle.Cdr()), v) {
		return false
	}
	guest.As[*Descriptor](handle.Cdr()).released = true
	return true
}

func generate(handle, v, _ Value) Value {
	if !isHandle(handle) || !guest.As[*Descriptor](handle.Cdr()).isPlain() || handle.Car() == handle.Cdr() {
		return CallLibrary("GENERATE", list2(handle, v))
	}
	to := guest.As[*Descriptor](handle.Cdr())
	guest.As[*Descriptor](handle.Car()).passControl(to)
	to.release()
	return v
}

// Produce1 is PRODUCE.
//
//telos:builtin PRODUCE/1
//telos:calls
func Produce1(v Value) Value {
	handle := generatorSymbol.Cell.Value
	if !isHandle(handle) || !guest.As[*Descriptor](handle.Cdr()).switchAtOnce(guest.As[*Descriptor](handle.Car()), v) {
		return stack.Then(produce, v, Nil, Nil)
	}
	guest.Unwind()
	return 0
}

func produce(v, _, _ Value) Value {
	if generatorSymbol.Cell == miss {
		hold(stack.Caller)
		generatorSymbol.cache(findBinding(stack.Caller, generatorSymbol))
	}
	handle := generatorSymbol.Cell.Value
	if !isHandle(handle) || !guest.As[*Descriptor](handle.Car()).isPlain() || handle.Car() == handle.Cdr() {
		return CallLibrary("PRODUCE", list1(v))
	}
	guest.As[*Descriptor](handle.Cdr()).passControl(guest.As[*Descriptor](handle.Car()))
	return v
}

// passControl leaves the running chain in d, and switches to another. Each
// keeps its binding of %GENERATOR, which spares PRODUCE the search.
func (d *Descriptor) passControl(to *Descriptor) {
	d.continueCaller()
	if generatorSymbol.Cell != miss {
		d.generator = generatorSymbol.Cell
	}
	switchTo(to.settled().top)
	if to.generator != nil {
		generatorSymbol.cache(to.generator)
	}
}

// switchAtOnce is passControl with no action, where that can be; guest.Unwind then
// follows. A generator's frames are entered only once, so they are not held, unless
// the descriptor is put to another use or code has been discarded meanwhile.
//
//telos:inline
func (d *Descriptor) switchAtOnce(to *Descriptor, v Value) bool {
	if !to.isPlain() || to == d || to.discards != discards || d.live || Versioned || anyLiveDescriptors {
		return false
	}
	s := generatorSymbol
	if own := s.Cell; own == miss {
		d.generator = nil
	} else if own != d.generator {
		d.generator = own
	}
	if firstCached != s || s.nextCached != nil || to.generator == nil {
		dropCaches()
	}
	if to.generator != nil {
		s.cache(to.generator)
	}
	d.base, d.closure, d.released, d.discards = 0, nil, false, discards
	if slot := guest.AddressOf(&d.top); !heap.IsYoung(slot) {
		heap.Remember(slot, abi.HoldsRef)
	}
	guest.Store64(abi.ResultAt, uint64(v))
	stack.Switch(guest.AddressOf(&d.top), to.top)
	return true
}

// settled completes a descriptor that switchAtOnce left with no base.
func (d *Descriptor) settled() *Descriptor {
	if d.base == 0 && d.top != 0 && !d.released {
		top, generator := d.top, d.generator
		d.continueFrom(top)
		d.top, d.generator = top, generator
	}
	return d
}
