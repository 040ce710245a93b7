package driver

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/stack"
)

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

// overdraft is how far past its grant a run that reaches no safe point is stopped at any spill.
const overdraft = 1 << 24

func fullMeter() int64 {
	aim()
	meter := (horizon-1-used)<<abi.FuelShift | firstDepth
	if stressDue() || heap.Wanted() {
		meter -= abi.Attention
	}
	return meter
}

func aim() {
	switch horizon = granted; {
	case Excused():
		horizon = min(granted, excusedUntil)
	case quantumEnd != 0:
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
		quantumEnd = charged(FuelUsed()) + min(fuel, longestSlice)
	}
	setUsed(FuelUsed())
}

// setUsed aims the running meter again, and makes it say that so much fuel is used.
func setUsed(fuel int64) {
	left := horizon - FuelUsed()
	aim()
	guest.SetMeter(guest.Meter() + (horizon-fuel-left)<<abi.FuelShift)
}

func unreported() int64 {
	n := charged(used) - reported
	reported += n
	return n
}

// atSafePoint refuels and preempts, if it is time to.
func atSafePoint() int32 {
	if used >= excusedUntil && !excusedStrict {
		dropExcuse()
	}
	if used >= granted {
		Flush()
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
	granted, grantedBefore = used+min(slice, longestSlice), excusedFrom
	return running
}

//telos:inline
func preemptIfDue() {
	due, action := quantumEnd, Preempt
	if Excused() {
		due, action = excusedUntil, Overrun
	}
	if due != 0 && used >= due && !stack.Starting() && stack.Caller.Has(abi.SiteSafePoint) {
		if !Excused() {
			quantumEnd = 0
		}
		stack.Start(action, 0, 0, 0)
	}
}
