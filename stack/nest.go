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
	guest.Store32(abi.HoleAt, save)
	guest.Store32(abi.InnermostAt, uint32(to))
	guest.Store64(abi.MeterAt, uint64(guest.Meter()))
	switched = true
}

// Nest is Switch, unless the coroutine soon starts the action back while the
// reference at running, which says whose turn it is, is as it was. Nest then gives
// the coroutine's frames and true, and its caller does that action's work.
//
//telos:inline
func Nest(save uint32, to Frame, back Action, running uint32) (Frame, bool) {
	const depth = 1<<abi.FuelShift - 1
	outer, turn, before := Caller, guest.Load32(running), guest.Meter()
	m, spilled := before+nestWeight, false
	if nestable(to, m) {
		if m, spilled = resume(to, m); !spilled {
			m, spilled = resumeNested(m)
		}
	} else {
		guest.Seldom()
		Caller = to
	}
	m = m&^depth | before&depth
	left := Caller
	Caller = outer
	if charged := m - 1<<abi.FuelShift; guest.Load32(abi.ActionAt) == guest.IndexOf(back) && guest.Load32(running) == turn && charged >= 0 {
		guest.Store32(abi.ActionAt, 0)
		guest.Store32(abi.HoleAt, abi.InnermostAt)
		guest.SetMeter(charged)
		return left, true
	}
	guest.Seldom()
	only := switched || !spilled
	guest.SetMeter(m)
	Switch(save, left)
	switched = only
	return 0, false
}

// Nestable marks a frame of the core's that may be resumed on top of native frames.
// The core's other frames may count on having none below them.
const Nestable guest.Value = 1<<64 - 2

//
//telos:inline
func nestable(f Frame, meter int64) bool {
	return (f.Has(abi.SiteProgram) || f.Mark() == Nestable) && meter&abi.DepthFull == 0
}

//telos:noinline
func resumeNested(meter int64) (after int64, spilled bool) {
	for !spilled && nestable(Caller, meter) {
		meter, spilled = resume(Caller, meter)
	}
	return meter, spilled
}
