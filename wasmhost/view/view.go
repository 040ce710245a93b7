// Package view describes a machine that is paused or idle, in the terms of Bobrow
// and Wegbreit's frames and Davie's closures. Machine.View in package wasmhost
// makes the description. What is deep or large is folded, so a view is always small.
package view

// An ID names a frame, basic frame, closure, cell or process within one view; 0 is none.
type ID int

// A Machine is the whole view.
type Machine struct {
	// Current is the frame that will run next, or 0.
	Current ID `json:"current"`
	// Steps is the number of the latest step, if the program was compiled to take them.
	Steps int64 `json:"steps"`
	// Frames are the current chain, and those that descriptors and processes retain.
	Frames      []Frame      `json:"frames,omitempty"`
	BasicFrames []BasicFrame `json:"basicFrames,omitempty"`
	Globals     []Variable   `json:"globals,omitempty"`
	Closures    []Closure    `json:"closures,omitempty"`
	Cells       []Cell       `json:"cells,omitempty"`
	Processes   []Process    `json:"processes,omitempty"`
	// Contexts come parents first, starting with the root.
	Contexts []Context `json:"contexts,omitempty"`
	// Choices are the points that a failure would now go back to, the latest first.
	Choices []Choice `json:"choices,omitempty"`
	// Folded says that the machine has more than is listed.
	Folded bool `json:"folded"`
}

// A Frame is a frame extension: one continuation point of an activation.
// Frames of the library's routines are left out.
type Frame struct {
	ID     ID     `json:"id"`
	File   string `json:"file"`
	Line   int    `json:"line"` // from 1, or 0 if unknown
	Column int    `json:"column"`
	Basic  ID     `json:"basic"`
	// Control is the frame that this one returns to.
	Control ID `json:"control"`
	// Omitted counts the frames between this one and Control that are folded away.
	Omitted int64 `json:"omitted"`
	// Access is where the search for a free variable goes next. Only Lisp searches.
	Access ID `json:"access"`
	// Variables are those of the blocks that are open at the continuation point.
	Variables []Variable `json:"variables,omitempty"`
}

// A BasicFrame is the name and variables of an activation, which its extensions share.
type BasicFrame struct {
	ID        ID         `json:"id"`
	Name      string     `json:"name"`
	Variables []Variable `json:"variables,omitempty"`
}

// A Variable is a name and its value, as seen in the current context.
type Variable struct {
	Name  string `json:"name"`
	Value string `json:"value"` // as the language would write it, cut short
	// Cell is where the value lives, if a closure shares the variable.
	Cell ID `json:"cell"`
	// Refers lists closures, processes and frames (by descriptor) in the value.
	Refers []ID `json:"refers,omitempty"`
}

// A Closure is code and the variables that it uses. One that has no Cell was copied.
type Closure struct {
	ID        ID         `json:"id"`
	Name      string     `json:"name"`
	Line      int        `json:"line"` // or 0 if unknown
	Variables []Variable `json:"variables,omitempty"`
}

// A Cell holds a variable that closures share, and may outlive its frame.
type Cell struct {
	ID    ID     `json:"id"`
	Name  string `json:"name"`
	Value string `json:"value"`
}

// A Process is a Lisp process or a TELOS coroutine.
type Process struct {
	ID   ID     `json:"id"`
	Name string `json:"name"`
	// State is running, ready, waiting, stopped or done in Lisp, and running,
	// continuing (another process), new, suspended, ended or terminated in TELOS.
	State string `json:"state"`
	// Detail says what it waits for, or gives its value.
	Detail    string     `json:"detail"`
	Frame     ID         `json:"frame"` // its innermost
	Context   int64      `json:"context"`
	Variables []Variable `json:"variables,omitempty"` // a coroutine's parameters
}

// A Choice is a choice point of Lisp's backtracking.
type Choice struct {
	Frame ID `json:"frame"` // that a failure goes back into
	// Left is the list of options that a SELECT has yet to try, or "" for a FAILSET.
	Left string `json:"left"`
}

// A Context is a node of the context tree. The root's ID is 1.
type Context struct {
	ID      int64 `json:"id"`
	Parent  int64 `json:"parent"`
	Current bool  `json:"current"`
	// Hidden counts the descendants that are folded away under it.
	Hidden int `json:"hidden"`
	// Variables are TELOS's relative variables, or the Lisp globals that differ between contexts, as this one sees them.
	Variables []Variable `json:"variables,omitempty"`
	// Objects are the database as this context sees it, but for Omitted more.
	Objects []Object `json:"objects,omitempty"`
	Omitted int      `json:"omitted"`
}

// An Object is a value in the database.
type Object struct {
	Serial uint64 `json:"serial"` // the same in every context
	Type   string `json:"type"`
	Value  string `json:"value"`
	// From is the context that gave it this value, or that deleted it.
	From    int64 `json:"from"`
	Deleted bool  `json:"deleted"`
}
