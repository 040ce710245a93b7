package stack

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A coroutine mostly gives control back to whoever gave it control. So Nest runs
// it on top of that one's native frames, which then need neither spill nor
// resume. If anything else happens first, the switch is made in earnest after
// all. Which way it goes depends on the collector, so it must make no difference.

// nestWeight is the native frames that a Nest counts as, with the one that it resumes.
const nestWeight = 32

// switched says that the spill under way is no more than a Switch.
var switched bool

// Switched reports whether the last Step ended so. That uses no fuel.
func Switched() bool { return switched }

// Switch changes coroutine, and guest.Unwind must follow. The native frames are
// left in the slot at save, with no write barrier, and those of to go on.
//
//telos:inline
func Switch(save uint32, to Frame) {
	hole, innermost, switched, meter = save, uint32(to), true, guest.Meter()
}

// Nest is Switch, unless the coroutine soon starts the action back with key as its
// first argument. It then returns the coroutine's frames and the second argument,
// and the caller does that action's work.
//
//telos:inline
func Nest(save uint32, to Frame, back Action, key guest.Value) (Frame, guest.Value) {
	const depth = 1<<abi.FuelShift - 1
	outer, before := Caller, guest.Meter()
	m, spilled := before+nestWeight, false
	// The core's own frames may count on having no native frame below them.
	for Caller = to; !spilled && m&abi.DepthFull == 0 && Caller.Has(abi.SiteProgram); {
		m, spilled = resume(m)
	}
	m = m&^depth | before&depth
	if charged := m - 1<<abi.FuelShift; spilled && guest.IndexOf(next) == guest.IndexOf(back) && nextA == key && charged >= 0 {
		left := Caller
		Caller, next, hole = outer, nil, guest.AddressOf(&innermost)
		guest.SetMeter(charged)
		return left, nextB
	}
	hole, innermost, Caller, switched, meter = save, uint32(Caller), outer, switched || !spilled, m
	return 0, 0
}
