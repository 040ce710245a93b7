package foreign

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
)

// Split has the host make a fork for each of so many items. In a fork it returns the index
// of its item. In the parent it returns a list of the result, or raises an item's error.
//
//telos:builtin %SPLIT
//telos:calls
func Split(items, first Value) Value {
	count, firstOnly := data.SmallArgument(items), int64(0)
	if first != Nil {
		firstOnly = 1
	}
	if driver.Excused() {
		return eval.Raise("GO", "PARALLEL cannot be used while a macro is expanded", Unbound)
	}
	// Every fork must find the machine as it is now, so no other process may run until the reply has come.
	was := eval.Uninterruptible
	eval.Uninterruptible = true
	call := &message.Later{ID: guest.Host(boundary.OpSplit, count, firstOnly, 0, 0, 0)}
	if call.ID == boundary.Refused {
		eval.Uninterruptible = was
		return eval.Raise("GO", "a call back from Go cannot use PARALLEL", Unbound)
	}
	reply := call.Reply()
	for reply == nil {
		driver.Suspend(boundary.Pending)
		reply = call.Reply()
	}
	if reply.Tag() == boundary.TagInt {
		stopOtherProcesses()
	}
	eval.Uninterruptible = was
	v := valueOfReply(reply)
	if v.IsPair() && v.Cdr().IsPair() {
		code, text := v.Car(), v.Cdr().Car()
		if guest.Is[*object.Symbol](code) && data.IsString(text) {
			return eval.Raise(guest.As[*object.Symbol](code).Name, data.TextOf(text), Unbound)
		}
		return eval.Raise("GO", "an item of PARALLEL failed", Unbound)
	}
	return v
}

// stopOtherProcesses leaves them to the parent, so that their work is not done again in each fork.
func stopOtherProcesses() {
	running := control.ThisTask()
	for i := 0; i < len(control.Tasks); i++ {
		if t := control.Tasks[i]; t != nil && t != running {
			t.Stopped = true
			t.Dequeue()
		}
	}
}

// EndItem ends a fork with its item's value, or with a list of the code and message of its error.
//
//telos:builtin %END-ITEM
//telos:calls
func EndItem(value, isError Value) Value {
	w := message.NewWriter()
	if problem := writeValue(w, value); problem != "" {
		return eval.Raise("BAD-ARGUMENT", "the value of an item of PARALLEL cannot leave its fork: "+problem, Unbound)
	}
	raised := int64(0)
	if isError != Nil {
		raised = 1
	}
	w.Send()
	if guest.Host(boundary.OpEndItem, raised, 0, 0, 0, 0) != boundary.Refused {
		driver.Suspend(boundary.Pending) // the host does not resume it
	}
	return eval.Raise("GO", "no item of PARALLEL is being worked out", Unbound)
}
