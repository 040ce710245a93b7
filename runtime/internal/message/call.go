package message

import "github.com/telos/telos/internal/guest"

// Call runs the embedder's function that w describes, as a list of a name and
// the arguments. The reply is its result, or a TagError.
func (w *Writer) Call() *Reader {
	w.Send()
	guest.Spill()
	return Receive()
}
