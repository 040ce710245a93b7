package opt

import "github.com/telos/telos/lang/internal/ir"

// An Effort says how much code to spend on speed. All but SecondLook count instructions.
type Effort struct {
	TinyBody   int // no dearer than the call, so inlined even in cold code
	SmallBody  int // inlined in a loop, or in a short caller
	SoleLeaf   int // inlined in a loop, if it calls nothing and has no other call
	ShortTotal int
	RoomyTotal int // a caller grows no further than this

	Absorbed      int // hot code, of a callee that keeps its frame; half of that outside loops and recursion
	AbsorbedTotal int

	TwoVersions int // a larger function has one body for calls and resumes alike
	Separate    int // copied so that cold code need not rejoin hot code
	PeelOne     int // copied to keep one loop free of a dispatch
	PeelAll     int // and all of a function's loops
	FirstTurn   int // copied to move work out of a loop
	SecondLook  int // a function with more variables is numbered only once

	Postpone  bool // checks of reals are repeated in cold code, to spare the hot
	LoopsOnly bool // outside loops, code is spent on nothing
}

// BusyTwoVersions is TwoVersions for a function known to be busy.
const BusyTwoVersions = 5000

// largeModule is about 1,500 lines of Pascal, past which the time that
// compiling takes starts to matter.
const largeModule = 40_000

var (
	fullEffort = Effort{
		TinyBody: 14, SmallBody: 60, SoleLeaf: 160, ShortTotal: 250, RoomyTotal: 2500, Absorbed: 120, AbsorbedTotal: 600,
		TwoVersions: 1200, Separate: 500, PeelOne: 700, PeelAll: 2000, FirstTurn: 400, SecondLook: 1500, Postpone: true,
	}
	largeEffort = Effort{
		TinyBody: 14, SmallBody: 40, ShortTotal: 120, RoomyTotal: 1200,
		TwoVersions: 250, Separate: 120, PeelOne: 150, PeelAll: 300, SecondLook: 400,
	}
	compactEffort = Effort{
		TinyBody: 12, SmallBody: 36, ShortTotal: 50, RoomyTotal: 1200,
		TwoVersions: 70, PeelOne: 120, PeelAll: 120, SecondLook: 1500,
	}
)

// EffortFor chooses by the module as its front end wrote it.
func EffortFor(m *ir.Module) Effort {
	if m.Compact {
		return compactEffort
	}
	size := 0
	for _, f := range m.Funcs {
		size += f.Size()
	}
	if size > largeModule {
		return largeEffort
	}
	return fullEffort
}

// For gives the effort for one function: a compact module's busy ones get more, and rare ones less.
func (e Effort) For(m *ir.Module, f *ir.Func) Effort {
	if m.Compact && f.Busy {
		e = fullEffort
		e.FirstTurn = 0 // the core's loops are written with their work outside
	}
	if f.Rare {
		e.LoopsOnly, e.TwoVersions = true, 0
	}
	return e
}
