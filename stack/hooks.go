package stack

// A language whose frames share their variables wires these. Neither may spill.
//
//telos:hook optional
var (
	// Reload copies a frame's variables from its shared basic frame, before it is resumed.
	Reload func(Frame)
	// WriteBack copies them back, after the frame spills again.
	WriteBack func(Frame)
)
