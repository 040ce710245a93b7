package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

// Preempt runs when a quantum ends, with stack.Caller the interrupted frame.
var Preempt stack.Action

// Fuel is counted from the machine's start.
var (
	used       int64 // as of the last time that the driver loop had control
	reported   int64
	granted    int64 // the host is asked again when this much is used
	quantumEnd int64 // or 0
	horizon    int64 // the nearest of those two and nextStress, where the meter goes negative
	firstDepth int64
)

const longestSlice = 1 << 40

func fullMeter() int64 {
	aim()
	meter := (horizon-1-used)<<abi.FuelShift | firstDepth
	if stressDue() || heap.Wanted() {
		meter -= abi.Attention
	}
	return meter
}

func aim() {
	if horizon = granted; quantumEnd != 0 {
		horizon = min(granted, quantumEnd)
	}
	if heap.Stress && used < nextStress {
		horizon = min(horizon, nextStress)
	}
}

// usedAt reads a meter; the first shift drops abi.Attention.
func usedAt(meter int64) int64 { return horizon - 1 - meter<<2>>(2+abi.FuelShift) }

// FuelUsed returns the fuel used since the machine started.
func FuelUsed() int64 { return usedAt(guest.Meter()) }

// SetQuantum has Preempt run once, at the first safe point after this much more
// fuel is used. A quantum of 0 cancels that.
func SetQuantum(fuel int64) {
	if quantumEnd = 0; fuel > 0 {
		quantumEnd = FuelUsed() + min(fuel, longestSlice)
	}
	before := horizon
	aim()
	guest.SetMeter(guest.Meter() + (horizon-before)<<abi.FuelShift)
}

func unreported() int64 {
	n := used - reported
	reported = used
	return n
}

// atSafePoint refuels and preempts, if it is time to.
func atSafePoint() int32 {
	if used >= granted {
		flush()
		if status := accept(guest.Host(boundary.OpRefuel, unreported(), 0, 0, 0, 0)); status != running {
			return status
		}
	}
	preemptIfDue()
	return running
}

// accept takes the host's answer to boundary.OpRefuel.
//
//telos:inline
func accept(slice int64) int32 {
	if slice < 0 && heap.Run(true, stack.Awaits()) {
		slice = guest.Host(boundary.OpRefuel, 0, 1, 0, 0, 0)
	}
	if slice < 0 {
		return boundary.NoMemory
	} else if slice == 0 {
		return boundary.Paused
	}
	granted = used + min(slice, longestSlice)
	return running
}

//telos:inline
func preemptIfDue() {
	if quantumEnd != 0 && used >= quantumEnd && !stack.Starting() && stack.Caller.Has(abi.SiteSafePoint) {
		quantumEnd = 0
		stack.Start(Preempt, 0, 0, 0)
	}
}
