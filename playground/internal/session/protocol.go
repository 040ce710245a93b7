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
	Command     Command
	Then        Command      // Start: what to do once started
	Program     Program      // Start and the queries; for Open, only its Data
	Limits      Limits       // Start, Open
	Breakpoints []Breakpoint // Start, SetBreakpoints
	Typed       []byte       // Input, EndInput, Answer, Fail
	Call        int64        // Answer, Fail
	Place       Place        // Complete, Hover; for Format, only its File
}

// A Command says what a Request asks for.
type Command string

// The commands. After a reply in the state Running, the worker sends Advance.
const (
	Start          Command = "start"
	Open           Command = "open" // a snapshot
	Drop           Command = "drop"
	Continue       Command = "continue"
	Step           Command = "step"
	Over           Command = "over"
	Out            Command = "out"
	Back           Command = "back"
	Advance        Command = "advance"
	Stop           Command = "stop"
	Break          Command = "break" // into the executive
	Input          Command = "input"
	EndInput       Command = "endInput"
	Answer         Command = "answer" // a pending call, with JSON
	Fail           Command = "fail"   // a pending call, with a message
	SetBreakpoints Command = "breakpoints"
	Snapshot       Command = "snapshot"
	Look           Command = "look" // asks for the view
)

// The queries, which ask about text and leave the run alone.
const (
	Check    Command = "check"
	Complete Command = "complete"
	Hover    Command = "hover"
	Format   Command = "format"
)

// A Program is source, and how to run it.
type Program struct {
	Sources                      []Source
	Data                         []Source // files that it may read
	Language, Dialect            string
	LooseVariants                bool
	Externals                    []string // functions whose calls wait for Answer
	ByHand                       bool     // and so do all that a TELOS program declares external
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

	// Moves are the breakpoints that were put on lines that take no step.
	Moves   []Move `json:"moves,omitempty"`
	Pending []Call `json:"pending,omitempty"`

	Names    []Name        `json:"names,omitempty"`    // Complete, Hover
	Text     string        `json:"text,omitempty"`     // Format; for Complete, the part of the name that is there
	View     *view.Machine `json:"view,omitempty"`     // Look
	Language string        `json:"language,omitempty"` // Open
	Sources  []Source      `json:"sources,omitempty"`  // Open
}

// A Place is in the source. Lines and columns count from 1, and a column counts characters.
type Place struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
}

// A Mark is a message about a place.
type Mark struct {
	Place
	Message string `json:"message"`
	Warning bool   `json:"warning"`
}

// A Breakpoint is a line at which to pause.
type Breakpoint struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

// A Move gives the line at which a breakpoint takes effect, or 0 if there is none.
type Move struct {
	Breakpoint
	To int `json:"to"`
}

// A Call waits for an answer. Its text is its name and arguments.
type Call struct {
	ID   int64  `json:"id"`
	Text string `json:"text"`
}

// A Name is something that source can name, with its manual.
type Name struct {
	Label     string `json:"label"`
	Kind      string `json:"kind"`
	Signature string `json:"signature"`
	Doc       string `json:"doc"`
}
