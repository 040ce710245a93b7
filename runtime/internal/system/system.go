// Package system is the guest's view of its run: arguments, the clock and chance.
package system

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
)

// Call performs a host operation, as often as it answers boundary.Again. It may
// spill, so no argument is an address in the heap: for those, loop around Wait.
func Call(op int32, a, b, c, d, e int64) int64 {
	for {
		if result := guest.Host(op, a, b, c, d, e); result != boundary.Again {
			return result
		}
		Wait()
	}
}

// Admit lets the host look at its limits, before a costly operation that never
// answers boundary.Again. It may spill.
func Admit() { Call(boundary.OpAdmit, 0, 0, 0, 0, 0) }

// Wait follows boundary.Again: it returns to the host until a retry may succeed.
// Objects may move, but no other process runs. Whether an operation answers so
// depends on the limits, so nothing that a retry does again may use fuel.
func Wait() { driver.Suspend(boundary.Waiting) }

// Arguments returns how many arguments the run has.
func Arguments() int32 {
	n := int32(0)
	for guest.Host(boundary.OpArgument, int64(n), 0, 0, 0, 0) != boundary.Refused {
		n++
	}
	return n
}

// Argument returns argument i, counted from 0, which exists.
func Argument(i int32) string {
	text := make([]byte, guest.Host(boundary.OpArgument, int64(i), 0, 0, 0, 0))
	s := guest.From[string](guest.RefOf(text))
	guest.Host(boundary.OpArgument, int64(i), int64(guest.Data(s)), int64(len(s)), 0, 0)
	return s
}

// SetStatus gives the exit status of a run that is about to end.
func SetStatus(n int32) { guest.Host(boundary.OpStatus, int64(n), 0, 0, 0, 0) }

// Clock returns nanoseconds since 1970.
func Clock() int64 { return guest.Host(boundary.OpClock, 0, 0, 0, 0, 0) }

// Terminal reports whether a person is typing the console's input.
func Terminal() bool { return guest.Host(boundary.OpTerminal, 0, 0, 0, 0, 0) == 1 }

var (
	state  uint64
	seeded bool
)

// Reseed restarts Random from seed.
func Reseed(seed uint64) { state, seeded = seed, true }

// State returns the seed that would make Random go on as it now will.
func State() uint64 {
	if !seeded {
		Reseed(uint64(guest.Host(boundary.OpSeed, 0, 0, 0, 0, 0)))
	}
	return state
}

// Random returns 64 random bits, by Steele, Lea and Flood's SplitMix.
func Random() uint64 {
	state = State() + 0x9e3779b97f4a7c15
	z := (state ^ state>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Below returns a random number from 0 to n-1, each as likely as another.
func Below(n uint64) uint64 {
	for {
		if z := Random(); z >= n || z >= -n%n {
			return z % n
		}
	}
}
