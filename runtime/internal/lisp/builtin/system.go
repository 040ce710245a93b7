package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/system"
)

//telos:section The system

// Clock returns the time in milliseconds.
//
//telos:builtin CLOCK
func Clock() Value { return guest.Int(system.Clock() / 1_000_000) }

// Reclaim collects garbage now.
//
//telos:builtin RECLAIM
func Reclaim() Value {
	const collectionFuel = 10_000
	guest.Charge(collectionFuel)
	heap.Collect()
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
	driver.Exit()
	return Nil
}
