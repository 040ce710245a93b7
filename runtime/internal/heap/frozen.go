package heap

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// A machine shares its memory with its forks, page by page, until one of them
// writes there. Sliding the old objects would write every page, so those that
// exist at a fork are frozen: a full collection marks them, in its own table, but
// leaves them where they are. They thaw when enough of them are dead to matter.

// frozenTop ends the frozen objects, which start at base.
var frozenTop uint32

// Freeze collects, and freezes what is left. It leaves so much room before the
// next collection of each kind that no fork need do one for its parent's sake.
// It is called as Run is.
func Freeze(awaits uint32) {
	askRoom()
	calmDown()
	if top() > uint64(guest.Get(abi.Young)) {
		Run(false, awaits)
	}
	grown, allowed := top()-min(top(), afterFull), nextFull-min(nextFull, top()+heldOld)
	if grown > allowed || grown > spare(0) && !pinned() {
		thaw()
		Run(true, awaits)
	}
	calmDown()
	frozenTop, rested = uint32(top()), true
	guest.Host(boundary.OpFrozen, int64(frozenTop), 0, 0, 0, 0)
}

func thaw() { frozenTop = base }

// pinned reports whether the frozen objects lie outside the memory limit, so that nothing is gained by thawing them.
func pinned() bool { return guest.Host(boundary.OpPinned, 0, 0, 0, 0, 0) != 0 }
