package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// The message that the host is to read when this entry returns. It is not
// copied: the mailbox gets its address then, when it can no longer move.
var (
	outgoing       guest.Ref
	outgoingLength uint32
)

// FuncError is the text of the latest error from a Go function. If that very
// string is given to Fail, the host knows the error as the cause of the failure.
var FuncError string

// Post makes the first n bytes of data the computation's result, or the call that goes with boundary.Calling.
// If data is nil, they are in the mailbox.
//
//telos:inline
func Post(data []byte, n uint32) { outgoing, outgoingLength = guest.RefOf(data), n }

// fillMailbox ends an entry that returns status.
//
//telos:inline
func fillMailbox(status int32) {
	span := uint64(0)
	if status != boundary.Paused && outgoingLength != 0 && !heap.Unfinished() {
		at := uint32(boundary.MailBody)
		if outgoing != 0 {
			at = uint32(outgoing) + abi.HeaderSize
		}
		span, outgoing, outgoingLength = uint64(at)<<32|uint64(outgoingLength), 0, 0
	}
	guest.Store64(boundary.MailSent, span)
	guest.Store64(boundary.MailUsed, uint64(unreported()))
}
