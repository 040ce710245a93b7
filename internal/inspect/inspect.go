// Package inspect is how a debugger looks into a paused machine, a piece at a time.
//
// The machine is a tree. Its root has the parts Current, Globals and Threads. A
// thread's parts are its frames, innermost first; a frame's are its variables; and
// a value's are its elements, fields or target. A Question names one node by its
// path from the root, and asks for some of its parts.
package inspect

// The parts of the root.
const (
	Current = "current" // the thread that is running
	Globals = "globals"
	Threads = "threads" // oldest first
)

// A Path leads from the root. Each step is a part's number from 0 (an int), its
// name in any letter case (a string), or after a frame of Lisp's a Form.
type Path []any

// To returns the path to a part.
func (p Path) To(step any) Path { return append(p[:len(p):len(p)], step) }

// A Form is Lisp text. It leads to a node whose one part is its value in the frame.
type Form string

// A Question asks for at most Count parts, after the first From; or else for the one that has a Name.
type Question struct {
	Path        Path
	From, Count int
	Name        string
}

// An Answer has those parts, and how many there are in all. If no node has the path, there are none.
type Answer struct {
	Parts []Part
	Total int
}

// A Part is a thread, a frame, or a variable or a piece of one.
type Part struct {
	Name string
	// Value is as the language would write it, cut short. For a thread it is its state.
	Value string
	Opens bool // it has parts
	// A frame has a place.
	File         string
	Line, Column int
}
