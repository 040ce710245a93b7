package boundary

// Again is the result of an operation that did nothing, because it must wait
// for input, for fuel or for a collection. The guest returns Waiting, and
// repeats the operation when it is resumed.
const Again = -1 << 63

// The operations on files. A file is a handle, or one of the console's three.
// Each may return Refused, and OpRead and OpScratch may return Again.
const (
	OpOpen     = 100 + iota // (name, length, mode) returns a file
	OpScratch               // () returns an empty file in memory
	OpRead                  // (file, to, room) returns the bytes read, or 0 at the end
	OpWrite                 // (file, from, length)
	OpRestart               // (file, mode) opens the same file anew
	OpSeek                  // (file, position)
	OpPosition              // (file)
	OpSize                  // (file)
	OpClose                 // (file); OpRestart may open it again
	OpRemove                // (name, length)
	OpRename                // (name, length, new name, length)
	OpProblem               // (to, room) copies why the last operation was refused; returns the length
	OpArgument              // (index, to, room) copies an argument; returns its length, or Refused
	OpClock                 // () returns nanoseconds since 1970
	OpSeed                  // () returns the random seed
	OpTerminal              // () returns 1 if a person is typing the console's input
)

// Refused is the result of a file operation that failed.
const Refused = -1

// The console's files.
const (
	Stdin = iota + 1
	Stdout
	Stderr
)

// The modes of a file.
const (
	ModeRead   = iota // bytes as they are
	ModeText          // read as UTF-8 with LF line ends, however it was saved
	ModeWrite         // made, or emptied
	ModeAppend        // made, or written at its end
	ModeUpdate        // made, or read and written in place
	ModeLater         // not opened until OpRestart
)
