package builtin

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/system"
)

//telos:section The system

// Clock returns the time in milliseconds.
//
//telos:builtin CLOCK
func Clock() Value { return guest.Int(system.Clock() / 1_000_000) }

// lastReclaim is the fuel used when RECLAIM last collected. The heap's size differs
// between modes, so it may decide whether to collect but not what that costs.
var lastReclaim int64

// Reclaim collects garbage now, unless the heap is large and the program has done
// little since it last asked.
//
//telos:builtin RECLAIM
func Reclaim() Value {
	const collectionFuel, bytesPerFuel = 10_000, 512
	guest.Charge(collectionFuel)
	if used := driver.FuelUsed(); used-lastReclaim >= int64(guest.Get(abi.HeapTop)/bytesPerFuel) || lastReclaim == 0 {
		lastReclaim = used
		heap.Collect()
	}
	return Nil
}

// CommandLine lists the run's arguments, those after `--`, as strings.
//
//telos:builtin COMMAND-LINE
func CommandLine() Value {
	arguments := Nil
	for i := system.Arguments(); i > 0; i-- {
		arguments = guest.Cons(data.NewString(system.Argument(i-1)), arguments)
	}
	return arguments
}

// Logout ends the run, successfully.
//
//telos:builtin LOGOUT EXIT
func Logout() Value {
	regimes.ReportUnjoined()
	driver.Exit()
	return Nil
}
