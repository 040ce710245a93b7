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

// rareTwoVersions is TwoVersions for a rare one. Up to this size, two take less code than one body with two entries.
const rareTwoVersions = 24

// largeModule is about 1,500 lines of Pascal, past which the time that
// compiling takes starts to matter.
const largeModule = 40_000

// unitsPerInstr is more of the budget than most modules need for each instruction as it was written.
const unitsPerInstr = 25

var (
	fullEffort = Effort{
		TinyBody: 14, SmallBody: 60, SoleLeaf: 160, ShortTotal: 250, RoomyTotal: 2500, Absorbed: 120, AbsorbedTotal: 600,
		TwoVersions: 1200, Separate: 500, PeelOne: 700, PeelAll: 2000, FirstTurn: 400, SecondLook: 1500, Postpone: true,
	}
	largeEffort = Effort{
		TinyBody: 14, SmallBody: 40, ShortTotal: 120, RoomyTotal: 1200,
		TwoVersions: 250, Separate: 120, PeelOne: 150, PeelAll: 300, SecondLook: 400,
	}
	leanEffort    = Effort{TinyBody: callSize, SmallBody: callSize, TwoVersions: rareTwoVersions}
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
	if !m.Budget.Allows(unitsPerInstr * int64(size)) {
		return leanEffort // slower code is better than a refusal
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
		e.LoopsOnly, e.TwoVersions = true, min(e.TwoVersions, rareTwoVersions)
	}
	return e
}
