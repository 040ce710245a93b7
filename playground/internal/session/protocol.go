// Package session is what the playground's worker does: it compiles a program,
// runs it a slice at a time, and steps it forward and back. It has no JavaScript
// in it; playground/web/src/protocol.ts mirrors the types in this file.
package session

import (
	"github.com/telos/telos/internal/tools/debugger"
	"github.com/telos/telos/wasmhost/view"
)

// A Request is one command. Snapshots travel beside it, as bytes.
type Request struct {
	Command Command
	Then    Command // Start: what to do once started
	Program Program // Check, Start
	Limits  Limits  // Start, Open
	Lines   []int   // Start, SetBreakpoints
	Typed   []byte  // Input, EndInput
}

// A Command says what a Request asks for.
type Command string

// The commands. After a reply in the state Running, the worker sends Advance.
const (
	Check          Command = "check"
	Start          Command = "start"
	Open           Command = "open" // a snapshot
	Drop           Command = "drop"
	Continue       Command = "continue"
	Step           Command = "step"
	Back           Command = "back"
	Advance        Command = "advance"
	Stop           Command = "stop"
	Break          Command = "break" // into the executive
	Input          Command = "input"
	EndInput       Command = "endInput"
	SetBreakpoints Command = "breakpoints"
	Snapshot       Command = "snapshot"
	Look           Command = "look" // asks for the view
)

// A Program is source, and how to run it.
type Program struct {
	Sources                      []Source
	Language                     string
	Strict, Interlisp, Interpret bool
	Debug                        bool // it takes steps
	Executive                    bool // the Lisp executive follows it
	Seed                         int64
}

// A Source is a file. Its text is bytes, since it need not be UTF-8.
type Source struct {
	Name string `json:"name"`
	Text []byte `json:"text"`
}

// Limits are as in wasmhost.Limits.
type Limits struct{ Memory, Fuel, Output int64 }

// Idle is the state when there is no run.
const Idle debugger.State = "idle"

// A Reply tells what a command did, and how things then stand.
type Reply struct {
	State debugger.State `json:"state"`
	// Keep is how many of the pieces sent so far still stand. Output follows them.
	Keep   int              `json:"keep"`
	Output []debugger.Piece `json:"output,omitempty"`
	// Reason says why the machine is paused or has ended, in a few words.
	Reason string `json:"reason"`
	// Report and Status are what the command line would print and exit with.
	Report string `json:"report"`
	Status int    `json:"status"`
	Faults []Mark `json:"faults,omitempty"`
	// Refusal says why the command changed nothing.
	Refusal string `json:"refusal"`

	Fuel     int64 `json:"fuel"`
	Stepping bool  `json:"stepping"`
	Step     int64 `json:"step"`
	CanBack  bool  `json:"canBack"`

	View     *view.Machine `json:"view,omitempty"`     // Look
	Language string        `json:"language,omitempty"` // Open
	Sources  []Source      `json:"sources,omitempty"`  // Open
}

// A Mark is a message about a place in the source.
type Mark struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Column  int    `json:"column"`
	Message string `json:"message"`
}
