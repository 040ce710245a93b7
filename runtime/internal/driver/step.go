package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

var steps int64

// Step precedes each statement of a program compiled for debugging, and pauses
// if the host says so. It uses no fuel and is no safe point, so a run takes the
// same course wherever it pauses.
//
//telos:noinline
func Step(file string, position uint32) {
	steps++
	line, column := position>>abi.ColumnBits, position&(1<<abi.ColumnBits-1)
	if guest.Host(boundary.OpStep, steps, int64(guest.Data(file)), int64(len(file)), int64(line), int64(column)) != 0 {
		Suspend(boundary.Paused)
	}
}

// Suspended returns the innermost frame of the computation under this one, or 0.
func Suspended() stack.Frame {
	if current.under == nil {
		return 0
	}
	return current.under.state.Caller()
}

// Steps returns the number of the latest step.
func Steps() int64 { return steps }
