package guest

// Every function in this file is intrinsic. Natively there is no meter and
// nothing spills, so code that only charges or polls can be tested as Go.

const nativeControl = "guest: frames exist only in the generated core"

// inCore is never set. It keeps analysers from taking the code after an intrinsic for dead.
var inCore bool

// Charge uses n units of fuel. It is not a safe point.
func Charge(n int64) {}

// Poll uses one unit of fuel and is a safe point: objects may move, the run may
// pause, and another process may run. A loop whose work the program controls
// polls. So does the entry of a recursive function, without being told.
func Poll() {}

// Seldom says that the code after it is seldom run, and is best laid out of the way.
func Seldom() {}

// Spill writes every native frame to the heap, and goes on as the only one.
func Spill() {
	if !inCore {
		panic(nativeControl)
	}
}

// Mark keeps v in slot 0 of this function's frames, for stack.Frame.Mark to
// find. It is the function's first statement, or it comes before any spill.
func Mark(v Value) {}

// Unwind starts a spill that leaves out this function's own frame.
func Unwind() { panic(nativeControl) }

// Meter reads the meter.
func Meter() int64 {
	if !inCore {
		panic(nativeControl)
	}
	return 0
}

// SetMeter writes the meter.
func SetMeter(meter int64) {
	if !inCore {
		panic(nativeControl)
	}
}

// Enter calls the table entry at index, and returns even if that spills, in
// which case the meter is 0. Only the driver loop uses it.
func Enter(index uint32, a, b, c uint64) uint64 {
	if !inCore {
		panic(nativeControl)
	}
	return 0
}

// Init runs every package's variable initialisers and init functions.
func Init() { panic(nativeControl) }

// Host is the one import. Package ffi/boundary lists the operations.
func Host(op int32, a, b, c, d, e int64) int64 {
	if !inCore {
		panic(nativeControl)
	}
	return 0
}
