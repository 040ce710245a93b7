package opt

import "github.com/telos/telos/lang/internal/ir"

// An Effort says how much code to spend on speed. All but SecondLook count instructions.
type Effort struct {
	TinyBody   int // no dearer than the call, so inlined even in cold code
	SmallBody  int // inlined in a loop, or in a short caller
	ShortTotal int
	RoomyTotal int // a caller grows no further than this

	TwoVersions int // a larger function has one body for calls and resumes alike
	Separate    int // copied so that cold code need not rejoin hot code
	PeelOne     int // copied to keep one loop free of a dispatch
	PeelAll     int // and all of a function's loops
	SecondLook  int // a function with more variables is numbered only once
}

// BusyTwoVersions is TwoVersions for a function known to be busy.
const BusyTwoVersions = 5000

// largeModule is about 1,500 lines of Pascal, past which the time that
// compiling takes starts to matter.
const largeModule = 40_000

// EffortFor chooses by the module as its front end wrote it.
func EffortFor(m *ir.Module) Effort {
	if m.Compact {
		return Effort{12, 36, 50, 1200, 70, 0, 120, 120, 1500}
	}
	size := 0
	for _, f := range m.Funcs {
		size += f.Size()
	}
	if size > largeModule {
		return Effort{14, 40, 120, 1200, 250, 120, 150, 300, 400}
	}
	return fullEffort
}

var fullEffort = Effort{14, 60, 250, 2500, 1200, 500, 700, 2000, 1500}

// For gives the effort for one function, since a compact module's busy ones get more.
func (e Effort) For(m *ir.Module, f *ir.Func) Effort {
	if m.Compact && f.Busy {
		return fullEffort
	}
	return e
}
