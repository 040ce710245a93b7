// Package boundary is the table of imports and exports: all that the host
// knows of a guest, and the guest's only way out. Snapshots and built modules
// carry their own core, so a number, once released, keeps its meaning for good.
//
// A core imports Module.Import, as (op i32, a, b, c, d, e i64) -> i64. It
// exports Memory and Enter, as (entry i32, a, b i64) -> status i32. Each later
// module imports only from the core, under the name Core.
package boundary

// The names in a module's import and export sections.
const (
	Module = "telos.v1"
	Import = "call"
	Core   = "core"
	Memory = "memory"
	Enter  = "enter"
)

// A core's edition says which parts of this table it knows, since a stored program
// keeps the core that it was built with. It is the u32 at EditionAt in memory. A
// release that adds an entry, a flag or a tag that the host may send adds an edition.
const (
	EditionFirst   = iota
	EditionMailbox // adds the mailbox, EnterCallJSON and TagJSON

	Edition   = EditionMailbox // of the cores that this release makes
	EditionAt = 240
)

// The entries. Each but EnterResume, EnterAbort, EnterTrace, EnterFreeze and EnterCollect starts a
// computation, on top of any that is suspended. For all, a is the number of
// native frames to allow, and b is a set of flags.
const (
	EnterResume   = iota // go on with the innermost suspended computation
	EnterAbort           // drop it
	EnterTrace           // report where it is, through OpFrame
	EnterRun             // the program's top level
	EnterCall            // the call that the host's pending message describes
	EnterView            // describe frames, closures and processes, in a message
	EnterCallJSON        // EnterCall, with each argument and the result a TagJSON
	EnterFreeze          // collect, and prepare the heap to be shared with forks
	EnterCollect         // leave little garbage, and end with OpInUse
)

// The flags of an entry.
const (
	FlagStress = 1 << iota // spill, collect and audit the heap at safe points; see StressGapShift
	FlagBreak              // with EnterResume: open a break as soon as may be, if the language has breaks
	FlagFirst              // this is the first entry since the machine was started, forked or restored
)

// With FlagStress, the flags also hold the mean fuel to leave between
// collections, or 0 for none, and a seed for when and how to collect.
const (
	StressGapShift  = 8
	MaxStressGap    = 1<<24 - 1
	StressSeedShift = 32
)

// The statuses. The first three end the innermost computation.
const (
	Done     = iota
	Failed   // OpFailure and OpFrame said why and where
	NoMemory // the live data does not fit
	Paused   // OpRefuel gave no fuel
	Calling  // the guest waits for the embedder's function that it has named
	Waiting  // the guest waits for input, and will ask again
	Pending  // it waits for the answer to some call, and will ask OpAnswered again
)

// The operations of the machine itself. Each service has its own range, in its
// own file: files from 100, messages from 200, big integers from 300, the
// compiler from 400, the scheduler from 500, contexts from 600, the database
// from 700, text from 900, and the rest from 800.
const (
	// OpRefuel(used) reports the fuel used since the last report, and returns
	// the size of the next slice, or 0 to pause, or -1 if the host is short of
	// memory: the guest then collects in full and asks again with b = 1, and a
	// second -1 is NoMemory. Without a mailbox, each entry starts with it.
	OpRefuel = iota
	// OpUsed(used) reports fuel used, just before an entry returns, if the core has no mailbox.
	OpUsed
	// OpRoom() returns the bytes of linear memory that the limit now allows.
	OpRoom
	// OpExhausted() precedes the trap of a guest that went so far past that,
	// between two safe points, that it cannot go on at all.
	OpExhausted
	// OpCollected(full, live bytes) follows each collection.
	OpCollected
	// OpRelease(handle) says that the guest no longer holds a host object.
	OpRelease
	// OpFailure(text, length, caused) gives the message of a failure. Caused is 1
	// if it is the latest error of a Go function, unhandled.
	OpFailure
	// OpFrame(name, length, file, length, line<<32|column) adds to the
	// backtrace, innermost first.
	OpFrame
	// OpOmitted(n) stands for n frames left out of the backtrace.
	OpOmitted
	// OpStatus(n) gives the exit status of a computation that is about to be Done.
	OpStatus
	// OpInUse(bytes) says how much of linear memory holds anything of use, as EnterCollect ends.
	OpInUse
)

// OpArguments(name, length, text, length) follows a backtrace. It gives the arguments of the next frame of that name.
const OpArguments = 49

// The operations by which the guest lets the host look at its limits.
const (
	// OpAdmit returns Again if the services have used their share of the slice. It
	// comes before a costly operation that cannot itself answer so.
	OpAdmit = 50 + iota
	// OpCancelled returns 1 if the machine has been asked to stop, or is under stress. A long collection then
	// returns Waiting, and the next entry goes on with it.
	OpCancelled
)
