package temporal

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"time"
)

// The names by which any Temporal client reaches a run.
const (
	// Workflow is the workflow's type. It takes a Run, and gives a Result.
	Workflow = "telos"
	// AnswerSignal takes an Answer.
	AnswerSignal = "answer"
	// StatusQuery gives a Status.
	StatusQuery = "status"
)

// A Run says what to run: a program's top level, and then perhaps one of its functions.
type Run struct {
	Program string `json:"program"`
	Call    string `json:"call,omitempty"`
	// Args reach the function as JSON, as with Machine.CallJSON.
	Args []any `json:"args,omitempty"`
	// Seed, unless it is 0, takes the place of the Config's.
	Seed int64 `json:"seed,omitempty"`
}

// UnmarshalJSON refuses a misspelt key, and keeps each argument as a json.RawMessage, so that no number is rounded.
func (r *Run) UnmarshalJSON(text []byte) error {
	type fields Run // without this method
	var read struct {
		fields
		Args []json.RawMessage `json:"args"`
	}
	if err := decodeStrictly(text, &read); err != nil {
		return err
	}
	*r = Run(read.fields)
	for _, arg := range read.Args {
		r.Args = append(r.Args, arg)
	}
	return nil
}

func (r *Run) check() error {
	if r.Call == "" && len(r.Args) > 0 {
		return errors.New(`the run has "args", but no "call" to give them to`)
	}
	if args, _ := json.Marshal(r.Args); len(args) > maxArguments { // they were read from JSON
		return fmt.Errorf("a run may have at most %d KiB of arguments", maxArguments>>10)
	}
	return nil
}

func decodeStrictly(text []byte, target any) error {
	d := json.NewDecoder(bytes.NewReader(text))
	d.DisallowUnknownFields()
	return d.Decode(target)
}

// A Result is what a run gives. One that fails has it as the details of its ApplicationError.
type Result struct {
	// Value is the called function's. If it is too large for a history, Stored is its key in the Store instead.
	Value  json.RawMessage `json:"value,omitempty"`
	Stored string          `json:"stored,omitempty"`
	// Output is the last 64 KiB that the program wrote, of OutputBytes in all.
	Output      string `json:"output,omitempty"`
	OutputBytes int64  `json:"outputBytes,omitempty"`
	Fuel        int64  `json:"fuel"`
}

// The types of the ApplicationError of a run that fails.
const (
	// FailedError is a program's own failure, or its choice of a status other than 0.
	FailedError = "ProgramFailed"
	// LimitError says that the run reached a limit.
	LimitError = "LimitReached"
	// WrongError says that the Run names no program of the worker's, or is wrong in some other way.
	WrongError = "WrongRun"
)

// A Status tells how far a run has got.
type Status struct {
	// Pending has the calls that the program waits for, oldest first.
	Pending []Call `json:"pending"`
	// Refused says why the latest answers that changed nothing were refused.
	Refused []string `json:"refused,omitempty"`
	Result           // so far
}

// A Call is one that a process of the program waits for.
type Call struct {
	ID   int64             `json:"id"`
	Name string            `json:"name"`
	Args []json.RawMessage `json:"args"`
	// Awaits is "signal", "activity" or "timer".
	Awaits string `json:"awaits"`
	// Due is when a timer ends.
	Due time.Time `json:"due,omitzero"`
}

// An Answer gives a call that awaits a signal its value, or if Error is not empty
// an error for the program to handle. It also ends a sleep early.
type Answer struct {
	ID    int64  `json:"id"`
	Value any    `json:"value"`
	Error string `json:"error,omitempty"`
}
