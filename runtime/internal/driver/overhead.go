package driver

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// How long some walks are depends on caches, on the collector or on what is
// compiled: a search down the frames for a variable, say. Fuel must not show those
// things, so such walks are free, up to an allowance that the program earns by the
// fuel that it uses. Only a program that spends most of its time in them runs out,
// and then it is charged, so that fuel still bounds its time.

const (
	stepsPerUnit = 64      // a step takes about 4 ns
	leastSaved   = 4 << 20 // the allowance can be saved up to this, and a few walks over the heap
)

var (
	stepsOwed int64 // what the allowance lacks of being full
	earnedTo  int64 // the fuel used when it was last reckoned
)

// Overhead notes a walk of so many steps. It is not a safe point.
//
//telos:noinline
func Overhead(steps int64) {
	now := FuelUsed()
	stepsOwed, earnedTo = max(stepsOwed-max(now-earnedTo, 0)*stepsPerUnit, 0)+steps, now
	if over := stepsOwed - leastSaved - int64(guest.Get(abi.HeapTop)/4); over > 0 {
		guest.Charge(over / stepsPerUnit)
	}
}
