package wasmhost

import (
	"errors"
	"fmt"
	"strings"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/wasmhost/internal/files"
)

// The limits. No handler in a program can catch one.
var (
	// ErrFuel pauses the machine: AddFuel and Resume go on. So does a context that is done.
	ErrFuel = errors.New("fuel limit reached")
	// ErrMemory ends the Run or Call.
	ErrMemory = errors.New("memory limit reached")
	// ErrOutput ends the Run or Call.
	ErrOutput = files.ErrOutput
)

// ErrPending is what a Go function returns, as its error, when it cannot answer yet.
// A Run, Call or Resume returns it when no process can go on without such an answer.
// The machine is then paused: see Machine.Pending and Machine.Answer.
var ErrPending = errors.New("the program waits for the answer to a call")

// Uses of a machine that its state does not allow.
var (
	ErrPaused    = errors.New("the machine is paused: resume or abort it first")
	ErrNotPaused = errors.New("the machine is not paused")
	ErrBusy      = errors.New("the machine is running")
	ErrClosed    = errors.New("the machine or its engine is closed")
)

func tooSmall(need int64) error {
	return fmt.Errorf("%w: the program needs %d KiB to start", ErrMemory, need>>10)
}

// An ExitError is a program's own choice to end with a status other than 0.
type ExitError struct{ Status int }

func (e *ExitError) Error() string { return fmt.Sprintf("the program ended with status %d", e.Status) }

// A RunError is a program's own failure. The machine takes further calls.
type RunError struct {
	Message string
	// The place is the innermost one in the program's own source, if there is any.
	File         string
	Line, Column int
	Backtrace    []Frame // innermost first
	excerpt      string
	arguments    []string // of the first frames, where they are known
	cause        error
}

// A Frame is a routine that was running, and the place it had reached.
type Frame struct {
	Name         string
	File         string
	Line, Column int // from 1, or 0 if unknown
	// Omitted counts the frames after this one that a long backtrace leaves out.
	Omitted int
}

// Error gives "file:line:column: message".
func (e *RunError) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, max(e.Column, 1), e.Message)
}

// Unwrap returns the error of the Go function that caused the failure, or nil.
func (e *RunError) Unwrap() error { return e.cause }

// Report gives Error, the source line with a caret, and the backtrace. In Lisp that
// has the arguments of the innermost calls, so it may quote the program's data.
func (e *RunError) Report() string {
	var b strings.Builder
	b.WriteString(e.Error() + e.excerpt)
	for i, f := range e.Backtrace {
		b.WriteString("\n  in " + f.Name)
		if f.Line > 0 {
			fmt.Fprintf(&b, " (%s:%d)", f.File, f.Line)
		}
		if i < len(e.arguments) && e.arguments[i] != "" {
			b.WriteString(", with " + e.arguments[i])
		}
		if f.Omitted > 0 {
			fmt.Fprintf(&b, "\n  ... %d more", f.Omitted)
		}
	}
	return b.String()
}

// failure describes what the guest has reported.
func (m *Machine) failure(message string) *RunError {
	e := &RunError{Message: message, Backtrace: m.report.frames, arguments: m.report.arguments}
	// The first release's cores do not say what caused a failure, so its text is all there is to go by.
	if m.report.caused || !m.hasMailbox() && m.funcError != nil && strings.Contains(message, m.funcError.Error()) {
		e.cause = m.funcError
	}
	for _, f := range e.Backtrace {
		for _, s := range m.image.Sources {
			if s.Name == f.File && f.Line > 0 {
				e.File, e.Line, e.Column = f.File, f.Line, f.Column
				e.excerpt = source.Excerpt(source.NewFile(s.Name, s.Text).Line(f.Line), f.Column)
				return e
			}
		}
	}
	for _, f := range e.Backtrace {
		if f.Line > 0 {
			e.File, e.Line, e.Column = f.File, f.Line, f.Column
			break
		}
	}
	return e
}
