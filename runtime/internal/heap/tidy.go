package heap

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
)

// mostUntidy is how much may have been made old since the last full collection, and so be dead, in a small snapshot.
const mostUntidy = 16 << 10

// Tidy leaves little garbage, and tells the host where the heap ends. A full collection
// marks all the Lisp's library, so it does one only when that may gain much. It is called as Run is.
func Tidy(awaits uint32) {
	Run(false, awaits)
	if top() > afterFull+mostUntidy {
		Run(true, awaits)
	}
	guest.Host(boundary.OpInUse, int64(top()), 0, 0, 0, 0)
}
