package picture

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/stack"
)

const (
	// A backtrace has the arguments of so many of its innermost calls.
	callsWithArguments = 10
	// To read arguments the whole chain must be promoted, which takes memory, so a longer one goes without.
	longestChain = 10_000
)

// ReportArguments tells the host of the arguments in the backtrace that starts at top.
func ReportArguments(top stack.Frame) {
	length := 0
	for f := top; f != 0; f = f.Link() {
		if length++; length > longestChain {
			return
		}
	}
	frames.PromoteChain(top)
	for f, calls := shown(top), 0; f != 0 && calls < callsWithArguments; f, calls = ShownCaller(f), calls+1 {
		if name, text := eval.FrameName(frames.FunctionOf(f)), argumentsOf(frames.EnvOf(f)); text != "" {
			guest.Host(boundary.OpArguments, int64(guest.Data(name)), int64(len(name)), int64(guest.Data(text)), int64(len(text)), 0)
		}
	}
}

// argumentsOf gives "X = 1, Y = 2" for the call that a block is in.
func argumentsOf(b *frames.Basic) (text string) {
	for b.Parent != nil {
		b = b.Parent
	}
	for v := b.Scope.First; v != nil; v = v.Next {
		if v.Flags&lispcode.Borrowed != 0 || !isOwn(b, v) || isMadeUp(v.Symbol) {
			continue
		}
		if text != "" {
			text += ", "
		}
		text += v.Symbol.Name + " = " + frames.Show(eval.ShowUnbound(b.Get(v.Index)))
	}
	return text
}
