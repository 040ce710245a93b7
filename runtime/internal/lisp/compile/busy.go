package compile

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// When a function is compiled.
//
// The interpreter counts each function's turns: its calls, the turns of its loops,
// and returns into it by backtracking. One with enough is offered to the host in a batch, and goes on being
// interpreted. If the host has the code already, it is linked at once. Otherwise
// the guest reports the batch's further turns, the host compiles it in the
// background when they have earned that, and the guest links it at its next report.
// None of this uses fuel, so a program cannot tell when it happens.

const (
	// turnsPerReport is how often Busy hears of a function. It is a power of two.
	turnsPerReport = 256
	// turnsToOffer is about what gathering and linking a batch cost. It doubles each
	// time that the function's code is discarded.
	turnsToOffer = 1024
	// libraryTurnsToOffer is higher, since a program that is merely long makes a macro's helpers busy.
	libraryTurnsToOffer = 8192
	// turnsPerGatheredNode keeps a program whose offers come to nothing from spending its time on them.
	turnsPerGatheredNode = 8
)

// mode is the host's answer to boundary.OpCompileMode.
var mode int64

// SetMode takes that answer.
func SetMode(answer int64) {
	mode, eval.TurnMask = answer, turnsPerReport-1
	if forTests() {
		eval.TurnMask = 0
	}
}

func forTests() bool { return mode == boundary.CompileAlways || mode == boundary.CompileLoops }

// turnsOwed must be interpreted before the next batch is gathered.
var turnsOwed int32

// Busy hears of the turns that f has taken, the last of which was a call
// unless looping, and reports whether f now has compiled code.
func Busy(f *object.Function, looping bool) bool {
	if f.Batch != nil || !canCompile(f) {
		return f.Batch != nil
	}
	turnsOwed = max(turnsOwed-turnsPerReport, 0)
	if !f.Offered && f.Is(lispcode.Kept) && !f.Is(lispcode.Form) && f.Turns >= turnsPerReport {
		noteWarm(f)
	}
	if pending == nil && !isDue(f, looping) {
		return false
	}
	driver.Excuse(math.MaxInt32, false)
	eval.Uninterruptible = true
	if pending != nil {
		pending.report(f)
	}
	if f.Batch == nil && isDue(f, looping) && (pending == nil || pending.yieldsTo(f)) {
		offerFrom(f)
	}
	eval.Uninterruptible = false
	driver.EndExcuse()
	return f.Batch != nil
}

func canCompile(f *object.Function) bool {
	return mode != boundary.CompileNever && !eval.Stepping && !eval.Uninterruptible && !driver.Excused() && !heap.Pinned &&
		f.Body != nil && f.Compilations < object.MaxCompilations && f.Size <= object.MaxFunctionSize
}

func isDue(f *object.Function, looping bool) bool {
	switch {
	case mode == boundary.CompileAlways && f.Is(lispcode.Kept), mode == boundary.CompileLoops && looping && f.Turns > 2 && f.Is(lispcode.Kept):
		return true
	case turnsOwed > 0 && !forTests():
		return false
	case f.Is(lispcode.Library):
		return f.Turns >= libraryTurnsToOffer<<f.Compilations
	}
	return f.Turns >= turnsToOffer<<f.Compilations
}

// work estimates the time that so many turns of f have taken, in those of a short function.
func work(f *object.Function, turns uint32) int64 {
	const shortFunction = 16 // nodes
	lengths := f.Size / shortFunction
	if f.Is(lispcode.Loops) { // a turn runs only a part of it
		lengths /= 4
	}
	return int64(turns) * int64(1+min(lengths, 7))
}

// warm holds the latest functions that have taken some turns, but too few to be
// offered. They join the next batch, since one batch costs far less than many.
var (
	warm     []*object.Function
	nextWarm int
)

const maxWarm = 128

func noteWarm(f *object.Function) {
	if f.Warm {
		return
	}
	if warm == nil {
		warm = guest.From[[]*object.Function](heap.NewUncharged(guest.LayoutOf[[]*object.Function](), maxWarm))
	}
	if old := warm[nextWarm]; old != nil {
		old.Warm = false
	}
	f.Warm, warm[nextWarm], nextWarm = true, f, (nextWarm+1)%maxWarm
}

// Abandon forgets the batch that a dropped computation was gathering.
func Abandon() {
	if gatheringNow != nil {
		gatheringNow.disband()
		withdraw()
	}
}
