package system

import "github.com/telos/telos/internal/guest"

// Wait follows boundary.Again: it returns to the host until a retry may succeed.
// Objects may move, but no other process runs.
func Wait() { guest.Spill() }
