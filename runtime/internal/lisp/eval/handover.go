package eval

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// An activation that is still being interpreted when its function has been compiled
// is handed over: at a GO back to a label, or when a call returns for a second time,
// as by FAIL. Frames are data, so its frames are replaced by the one that the
// compiled code would have spilled at that place, and that one is resumed.
//
// The interpreter leaves its own frames as it does for any GO, by returning a
// Transfer, which on the way collects the operands that wait for this one.

// These belong to that Transfer, which passes no safe point.
var (
	handedOver   *frames.Basic
	handedRecord uint32 // the address of the site and its slots, as package lispcode gives them
	handedResult Value
)

// isCompiledByNow counts a turn of a running activation of f, unless f has compiled code.
//
//telos:inline
func isCompiledByNow(f *object.Function) bool { return f.Batch != nil || countTurn(f) && Busy(f, true) }

// handOver returns the Transfer for a node of a function that has been compiled,
// or Unbound if the activation must stay interpreted. Result is the call's.
//
//telos:noinline
func handOver(n *object.Node, env *frames.Basic, result Value) Value {
	record := uint32(n.Index)
	if record < env.Scope.Function.Batch.StaleAt { // it has none, or one from an older batch
		return Unbound
	}
	for i := range SlotsAt(record) {
		if slot := slotOf(record, i); slot&lispcode.SlotKind == lispcode.SlotValue {
			// A callee's CLOSURE that holds the cell would not see what the code keeps in a local.
			v := basicOf(env, slot).Slots[slot>>lispcode.SlotIndexShift]
			if guest.Is[*object.Cell](v) && guest.As[*object.Cell](v).IsCaptured() {
				return Unbound
			}
		}
	}
	handedOver, handedRecord, handedResult = env, record, result
	return guest.Box(&object.Transfer{Depth: -1, Value: Nil})
}

// SlotsAt returns how many slots the record of a handover describes.
func SlotsAt(record uint32) uint32 {
	site := guest.Load32(record)
	if site == 0 {
		return 0
	}
	return (guest.Load32(site+abi.LayoutSize) - abi.HeaderSize) / abi.SlotSize
}

func slotOf(record, i uint32) int32 { return int32(guest.Load32(record + 4 + 4*i)) }

func basicOf(env *frames.Basic, slot int32) *frames.Basic {
	for env.Scope.Depth > slot>>lispcode.SlotDepthShift&lispcode.SlotMaxDepth {
		env = env.Parent
	}
	return env
}

// returnedAgain gives the value of a call that has returned before, or whose
// activation also goes on as compiled code in another copy of its frames.
//
//telos:noinline
//telos:unmetered
func returnedAgain(n *object.Node, env *frames.Basic, result Value) Value {
	frames.WriteOwnersBack()
	if n.IsCall() && !object.IsTransfer(result) && isCompiledByNow(env.Scope.Function) {
		if transfer := handOver(n, env, result); transfer != Unbound {
			return transfer
		}
	}
	return result
}

// passOn returns the Transfer that leaves an operand. The operands before that one
// are the first count of a, b and c, and then those of a list that has the latest first.
//
//telos:noinline
func passOn(transfer Value, count int32, a, b, c, more Value) Value {
	if t := guest.As[*object.Transfer](transfer); t.Depth < 0 {
		for ; more != Nil; more = more.Cdr() {
			t.Value = guest.Cons(more.Car(), t.Value)
		}
		t.Value = object.ArgumentsFrom(0, min(count, lispcode.Positional), a, b, c, t.Value)
	}
	return transfer
}

// enterCompiled is the action that replaces the activation's base frame.
func enterCompiled(transfer, _, _ Value) Value {
	env, result, site := handedOver, handedResult, guest.Load32(handedRecord)
	handedOver, handedResult = nil, Nil
	at := guest.Bump(guest.Load32(site + abi.LayoutSize))
	guest.Store64(at, uint64(stack.Caller.Link())<<32|uint64(site|abi.HeaderTag))
	for i := range SlotsAt(handedRecord) {
		v := slotValue(slotOf(handedRecord, i), env, guest.As[*object.Transfer](transfer).Value)
		guest.Store64(at+abi.HeaderSize+i*abi.SlotSize, uint64(v))
	}
	stack.Caller = stack.Frame(at)
	if env.Root.Promoted && frames.IsCompiled(stack.Caller) {
		frames.Adopt(stack.Caller, env)
	}
	// The new frame has announced none of its bindings. Only the library binds the running generator.
	if env.Scope.Function.Is(lispcode.Library) {
		object.DropCaches()
	} else {
		object.CacheOnly(object.GeneratorSymbol.Cell)
	}
	return result
}

func slotValue(slot int32, env *frames.Basic, waiting Value) Value {
	index := slot >> lispcode.SlotIndexShift
	switch slot & lispcode.SlotKind {
	case lispcode.SlotValue:
		return basicOf(env, slot).Get(index)
	case lispcode.SlotCell:
		return guest.Box(basicOf(env, slot).Cell(index))
	case lispcode.SlotOperand:
		return object.ArgumentInMore(waiting, index)
	case lispcode.SlotOuter:
		return Value(guest.RefOf(object.Miss))
	case lispcode.SlotTrue:
		return T
	}
	return 0
}
