package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/stack"
)

//telos:section Waiting

// answerCame says that some call has been answered since the last AwaitAnswer.
var answerCame bool

// Sleep waits for so many milliseconds, as for a call that is answered later.
//
//telos:builtin Procedure Sleep(milliseconds: Int64)
//telos:builtin Procedure Delay(milliseconds: Int64)
func Sleep(milliseconds int64) {
	call := message.Sleep(float64(milliseconds) / 1000)
	if call == nil {
		Raise("a call back from Go cannot sleep")
	}
	checkReply(awaitReply(call))
}

// AwaitAnswer waits until one of the calls that processes wait for has been answered.
// It returns at once if one has been since it last returned, or if none waits.
//
//telos:builtin Procedure AwaitAnswer
func AwaitAnswer() {
	if !answerCame {
		awaitNews()
	}
	answerCame = false
}

func awaitNews() {
	for guest.Host(boundary.OpAnswered, 0, 0, 0, 0, 0) == boundary.NoAnswer {
		driver.Suspend(boundary.Pending)
	}
}

// awaitReply has the current process cause Waiting until the call is answered, if its
// Continue lists that event. Otherwise whoever continued it waits too.
func awaitReply(call *message.Later) *message.Reader {
	for {
		if reply := call.Reply(); reply != nil {
			return reply
		}
		if p := control.Current; p != nil && listedHandler(p.Base.Next, Waiting) != nil {
			Pending, PendingName, PendingBlock = Waiting, "Waiting", 0
			stack.Then(suspend, 0, 0, 0)
		} else {
			awaitNews()
			answerCame = true
		}
	}
}
