package lang

import (
	"errors"
	"fmt"
	"runtime"
	"strings"

	"github.com/telos/telos/internal/source"
)

// An Error is one fault in source text.
type Error struct {
	File    string
	Line    int // from 1; 0 if the fault has no place
	Column  int // in characters, from 1
	Message string
	text    string
	cause   error
}

// Error gives "file:line:column: message", then the line and a caret.
func (e *Error) Error() string { return e.text }

// Unwrap gives ErrBudget if that is the cause, or else nil.
func (e *Error) Unwrap() error { return e.cause }

// Errors are all the faults that one compilation found.
type Errors []*Error

func (l Errors) Error() string {
	texts := make([]string, len(l))
	for i, e := range l {
		texts[i] = e.text
	}
	return strings.Join(texts, "\n")
}

// Unwrap lets errors.As find the first Error.
func (l Errors) Unwrap() []error {
	faults := make([]error, len(l))
	for i, e := range l {
		faults[i] = e
	}
	return faults
}

// publish turns a front end's errors into Errors.
func publish(err error) error {
	var faults source.Errors
	if one, ok := errors.AsType[*source.Error](err); ok {
		faults = append(faults, one)
	} else if !errors.As(err, &faults) {
		return err
	}
	list := make(Errors, len(faults))
	for i, f := range faults {
		list[i] = publishOne(f)
	}
	return list
}

func publishOne(f *source.Error) *Error {
	e := &Error{Message: f.Message, text: f.Error()}
	if f.Pos.File != nil {
		e.File = f.Pos.File.Name
		e.Line, e.Column = f.Pos.LineColumn()
	}
	return e
}

// internalError describes a panic that is being recovered, with where it began.
func internalError(r any) error {
	var callers [16]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	f, more := frames.Next()
	for more && strings.HasPrefix(f.Function, "runtime.") {
		f, more = frames.Next()
	}
	return fmt.Errorf("internal compiler error, which is a bug in Telos: %v (in %s, line %d)",
		r, f.Function[strings.LastIndex(f.Function, "/")+1:], f.Line)
}
