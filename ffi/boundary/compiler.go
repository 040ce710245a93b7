package boundary

// The operations of the Lisp compiler. Only the release that made a core compiles
// for it, and tells any other CompileNever, so all but the first are free to change.
const (
	// OpCompileMode() says which functions the guest is to have compiled.
	OpCompileMode = 400 + iota
	// OpOffer(static address, table end, work) offers the batch that was sent last, in
	// place of any other, and answers as OpReport does. Work is what its functions
	// have done in the interpreter, in calls and turns of loops.
	OpOffer
	// OpLink() adds the batch on offer to the machine, and gives a message with its entries.
	OpLink
	// OpReport(work) tells of more work. If the batch can be linked it returns the size
	// of its static data. Refused says that it never can, as when compiling
	// would take too much memory.
	OpReport
)

// The other answers to OpReport, which no size is.
const (
	BatchUnearned = 1 + iota // it has not done enough work to be compiled
	BatchUnderWay            // it is being compiled
	BatchLost                // the machine was restored since the offer
)

// The answers to OpCompileMode. The last two are for tests.
const (
	CompileNever = iota
	CompileBusy
	CompileAlways // each at its first call
	CompileLoops  // each in the middle of its first loop
)
