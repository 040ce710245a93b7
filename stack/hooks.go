package stack

// A language whose frames share their variables wires these. Neither may spill.
//
//telos:hook optional
var (
	// Reload copies a frame's variables from its shared basic frame, before it is resumed.
	// It reports whether the frame may change any, and so needs WriteBack.
	Reload func(Frame) bool
	// WriteBack copies them back, after the frame spills again.
	WriteBack func(Frame)
)

// Shortcut may do the work of the action with a table index, if that has one argument and
// is not free, and reports whether it did. It is compiled into the driver loop, so the commonest
// actions cost no call. It takes the argument from abi.ResultAt, leaves the result there, and must not spill.
//
//telos:hook optional
var Shortcut func(action uint32) bool
