package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// A backtrace keeps this many frames at each end.
const (
	innerFrames = 12
	outerFrames = 6
)

var frames, shown int64 // shown is -1 while the frames are only being counted

// Fail ends the computation with a message and the backtrace of its caller.
//
//telos:noreturn
func Fail(message string) {
	stack.Then(func(boxed, _, _ guest.Value) guest.Value {
		message := guest.As[string](boxed)
		caused := int64(0)
		if message != "" && guest.RefOf(message) == guest.RefOf(FuncError) {
			caused = 1
		}
		guest.Host(boundary.OpFailure, int64(guest.Data(message)), int64(len(message)), caused, 0, 0)
		meter := guest.Meter()
		guest.SetMeter(stack.Ample)
		if trace(stack.Caller); Arguments != nil {
			Arguments(stack.Caller)
		}
		guest.SetMeter(meter)
		stack.Drop()
		outcome = boundary.Failed
		return 0
	}, guest.Box(message), 0, 0)
}

func trace(innermost stack.Frame) {
	frames, shown = 0, -1
	walk(innermost)
	shown = 0
	walk(innermost)
}

func walk(f stack.Frame) {
	for ; f != 0; f = f.Link() {
		if f.Scope() == 0 {
			Describe(f)
		}
		ReportScopes(f)
	}
}

// ReportScopes adds to the backtrace a compiled frame's function, and those inlined in it.
func ReportScopes(f stack.Frame) {
	position, file := f.Position(), f.Scope()
	for s := f.Scope(); s != 0; s = s.Parent() {
		if s.Name() != "" && position != 0 { // a frame with no position has been reported from above
			Report(s.Name(), file.File(), position>>abi.ColumnBits, position&(1<<abi.ColumnBits-1))
		}
		if s.Call() != 0 {
			position, file = s.Call(), s.Parent()
		}
	}
}

// Report adds a frame to the backtrace.
func Report(name, file string, line, column uint32) {
	if shown < 0 {
		frames++
		return
	}
	shown++
	omitted := frames - innerFrames - outerFrames
	switch {
	case omitted < 2 || shown <= innerFrames || shown > innerFrames+omitted:
		guest.Host(boundary.OpFrame, int64(guest.Data(name)), int64(len(name)),
			int64(guest.Data(file)), int64(len(file)), int64(line)<<32|int64(column))
	case shown == innerFrames+1:
		guest.Host(boundary.OpOmitted, omitted, 0, 0, 0, 0)
	}
}
