package message

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
)

// A Later is a call that will be answered later. It keeps the reply once that has
// come, so that each copy of the frames which wait for it gets the same.
type Later struct {
	ID    int64
	reply []byte
}

// Later reads a reply that is a TagOpaque.
func (r *Reader) Later() *Later { return &Later{ID: r.Int()} }

// Sleep starts a call that the host answers after so many seconds. It returns nil inside a call back from Go.
func Sleep(seconds float64) *Later {
	const longest = 9e9 // seconds that nanoseconds can count
	guest.Charge(boundary.CallFuel)
	if !(seconds > 0) { // or it is no number
		seconds = 0
	}
	id := guest.Host(boundary.OpSleep, int64(min(seconds, longest)*1e9), 0, 0, 0, 0)
	if id == boundary.Refused {
		return nil
	}
	return &Later{ID: id}
}

// Reply returns the reply, a result or a TagError, or nil if there is none yet.
func (l *Later) Reply() *Reader {
	if l.reply == nil {
		switch guest.Host(boundary.OpTakeAnswer, l.ID, 0, 0, 0, 0) {
		case 0:
			return nil
		case boundary.Refused:
			w := NewWriter()
			w.Text(boundary.TagError, "the call was dropped when an earlier run failed")
			l.reply = w.data
		default:
			l.reply = Receive().data
		}
	}
	return &Reader{data: l.reply}
}
