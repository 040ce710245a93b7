package boundary

// The operations of the Lisp compiler. Only the release that made a core
// compiles for it, so the form of a batch is free to change.
const (
	// OpCompileMode() says which functions the guest is to have compiled.
	OpCompileMode = 400 + iota
	// OpCompile(static top, table end) compiles the batch that was sent last,
	// and answers with its size and entries. It returns Refused if it declines,
	// as when compiling would take too much memory.
	OpCompile
	// OpLink() adds the batch just compiled to the machine.
	OpLink
)

// The answers to OpCompileMode.
const (
	CompileNever = iota
	CompileBusy
	CompileAlways // each at its first call
)
