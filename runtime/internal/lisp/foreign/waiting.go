package foreign

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/message"
)

//telos:section Waiting

// Sleep has this process wait for so many `seconds`, while the others run, and returns NIL.
//
//telos:builtin SLEEP
//telos:parameters seconds
//telos:raises NOT-NUMBER GO
//telos:calls
func Sleep(seconds Value) Value {
	call := message.Sleep(data.FloatOf(data.NumberArgument(seconds)))
	if call == nil {
		return eval.Raise("GO", "a call back from Go cannot sleep", Unbound)
	}
	return valueOfReply(awaitReply(call))
}

// awaitReply parks the running process until a call has been answered. In the program's own
// scheduler, or while a macro is expanded, no other can run, and they all wait.
func awaitReply(call *message.Later) *message.Reader {
	for {
		if reply := call.Reply(); reply != nil {
			return reply
		}
		if !eval.Uninterruptible && !driver.Excused() {
			control.ThisTask().AwaitCall(call)
			regimes.Block()
			continue
		}
		control.WakeAnswered()
		if reply := call.Reply(); reply != nil {
			return reply
		}
		driver.Suspend(boundary.Pending)
	}
}
