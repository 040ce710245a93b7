package stack

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// An Action runs with no native frame below it, and returns to Caller.
type Action func(a, b, c guest.Value) guest.Value

// The later arguments of the action at abi.ActionAt.
var nextB, nextC guest.Value

// Ample is a meter on which nothing spills.
const Ample = 1<<56 | 1

// Then spills, and calls action in place of returning: its result is Then's,
// unless it changes Caller. In `return Then(…)` the calling function still has
// a frame; //telos:inline on it takes that away too.
func Then(action Action, a, b, c guest.Value) guest.Value {
	Leave(action, a, b, c)
	guest.Unwind()
	return 0
}

// ThenFree is Then for an action that costs no fuel, and before which the run does
// not pause. It is for work that only one of compiled and interpreted code does.
// The action must not lead back to where it was started.
func ThenFree(action Action, a, b, c guest.Value) guest.Value {
	LeaveFree(action, a, b, c)
	guest.Unwind()
	return 0
}

// LeaveFree is to ThenFree as Leave is to Then.
//
//telos:inline
func LeaveFree(action Action, a, b, c guest.Value) {
	Leave(action, a, b, c)
	free = true
}

// free says that the action which is to run next costs nothing.
var free bool

// Costs reports whether an action is to run next that costs a unit of fuel.
func Costs() bool { return Starting() && !free }

// Leave is Then for a function that is to have no frame: guest.Unwind must follow.
//
//telos:inline
func Leave(action Action, a, b, c guest.Value) {
	Start(action, a, b, c)
	guest.Store64(abi.MeterAt, uint64(guest.Meter()))
}

// Start has the driver loop call action next, from Caller.
//
//telos:inline
func Start(action Action, a, b, c guest.Value) {
	guest.Store32(abi.ActionAt, guest.IndexOf(action))
	guest.Store64(abi.ResultAt, uint64(a))
	nextB, nextC = b, c
}

// Starting reports whether an action is to run next.
func Starting() bool { return guest.Load32(abi.ActionAt) != 0 }

// Awaits says what is at abi.ResultAt: abi.HoldsRef, abi.HoldsValue, or 0 if
// there is nothing for the collector to trace.
func Awaits() uint32 {
	switch {
	case Starting():
		return abi.HoldsValue
	case Caller == 0:
		return 0
	}
	return uint32(guest.Load8(Caller.Site() + abi.SiteAwaits))
}

// Step runs the next action, or else resumes Caller, until that returns or
// spills. It takes and gives the meter, and is the driver loop's alone.
//
//telos:inline
func Step(before int64) (after int64, spilled bool) {
	guest.Store32(abi.HoleAt, abi.InnermostAt)
	switched = false
	if !Starting() || Shortcut(guest.Load32(abi.ActionAt)) {
		guest.Store32(abi.ActionAt, 0)
		return resume(Caller, before)
	}
	index, a, b, c := guest.Load32(abi.ActionAt), guest.Load64(abi.ResultAt), uint64(nextB), uint64(nextC)
	Start(nil, 0, 0, 0)
	free = false
	return enter(before, index, a, b, c)
}

//telos:inline
func resume(f Frame, before int64) (after int64, spilled bool) {
	site, shared := f.Site(), Reload != nil && f.isShared()
	Caller = f.Link()
	guest.Store32(abi.ResumedAt, uint32(f))
	if shared {
		guest.SetMeter(Ample)
		shared = Reload(f)
	}
	after, spilled = enter(before, guest.Load32(site+abi.SiteResume), uint64(site), 0, 0)
	if shared && spilled {
		if outermost := Frame(guest.Load32(abi.HoleAt) - abi.AuxOffset); outermost.isShared() {
			WriteBack(outermost)
		}
	}
	return after, spilled
}

//telos:inline
func enter(before int64, index uint32, a, b, c uint64) (after int64, spilled bool) {
	guest.SetMeter(before)
	result := guest.Enter(index, a, b, c)
	after = guest.Meter()
	guest.SetMeter(Ample)
	if after != 0 {
		guest.Store64(abi.ResultAt, result)
		return after, false
	}
	guest.Store32(guest.Load32(abi.HoleAt), uint32(Caller))
	Caller = Frame(guest.Load32(abi.InnermostAt))
	return int64(guest.Load64(abi.MeterAt)), true
}

//telos:inline
func (f Frame) isShared() bool { return f.Has(abi.SiteShared) && f.Slot(0) != 0 }

// waiting is the site of the frames that NewFrame makes.
var waiting [abi.SiteSize / 8]uint64

func init() {
	site := guest.AddressOf(&waiting)
	guest.Store32(site+abi.LayoutSize, abi.HeaderSize+2*abi.SlotSize)
	guest.Store8(site+abi.LayoutClass, abi.ClassFrame)
	guest.Store8(site+abi.SiteAwaits, abi.HoldsValue)
	guest.Store8(site+abi.SiteFlags, abi.SiteMarked)
	guest.Store16(site+abi.SiteValues, 1)
	guest.Store32(site+abi.SiteResume, guest.IndexOf(resumeWaiting))
}

// NewFrame makes a marked frame that, when a value is returned to it, calls
// then and returns the result to link.
func NewFrame(link Frame, mark guest.Value, then func(mark, result guest.Value) guest.Value) Frame {
	at := guest.Bump(abi.HeaderSize + 2*abi.SlotSize)
	guest.Store64(at+16, uint64(guest.IndexOf(then)))
	guest.Store64(at+8, uint64(mark))
	guest.Store32(at+abi.AuxOffset, uint32(link))
	guest.Store32(at, guest.AddressOf(&waiting)|abi.HeaderTag)
	return Frame(at)
}

func resumeWaiting(_, _, _ guest.Value) guest.Value {
	f := Frame(guest.Load32(abi.ResumedAt))
	then := guest.Func[func(mark, result guest.Value) guest.Value](uint32(f.Slot(1)))
	return then(f.Slot(0), guest.Value(guest.Load64(abi.ResultAt)))
}

// A State is a computation set aside just after a spill.
type State struct {
	caller  Frame
	next    Action
	a, b, c guest.Value
}

// SetAside takes the present computation away.
func SetAside() *State {
	s := &State{Caller, guest.Func[Action](guest.Load32(abi.ActionAt)), 0, nextB, nextC}
	if Starting() {
		s.a = guest.Value(guest.Load64(abi.ResultAt))
	}
	Drop()
	return s
}

// Caller returns the innermost frame of s.
func (s *State) Caller() Frame { return s.caller }

// Restore makes s the present computation.
func (s *State) Restore() {
	Caller = s.caller
	Start(s.next, s.a, s.b, s.c)
}

// ForgetSpill readies the next spill, as Step does, for native frames that were already running.
func ForgetSpill() {
	guest.Store32(abi.HoleAt, abi.InnermostAt)
	switched = false
}

// Drop ends the present computation.
func Drop() {
	Caller, free = 0, false
	Start(nil, 0, 0, 0)
}
