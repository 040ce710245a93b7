package message

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/runtime/internal/driver"
)

// Call runs the embedder's function that w describes, as a list of a name and
// the arguments. The reply is its result, or a TagError.
func (w *Writer) Call() *Reader {
	w.Send()
	driver.Suspend(boundary.Calling)
	return Receive()
}
