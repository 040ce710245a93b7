package wasmhost

import "errors"

// ErrStep says that Config.Step has paused the machine. Resume goes on.
var ErrStep = errors.New("paused before a step")

// A Step is a statement, or in Lisp and IDEA a form, that is about to run. A
// program takes the same steps whenever it is given the same input and seed.
type Step struct {
	Number       int64 // from 1; a fork or a snapshot carries the count on
	File         string
	Line, Column int // from 1
}

// A stepFile is the name last read from the guest, which only a collection can move.
type stepFile struct {
	name            string
	at, collections int64
}

// step answers boundary.OpStep. A call from inside a Go function cannot be paused.
func (m *Machine) step(number, file, length, line, column int64) int64 {
	if m.config.Step == nil || m.exempt || m.nesting > 0 {
		return 0
	}
	if m.file.at != file || m.file.collections != m.collections {
		m.file = stepFile{string((*host)(m).Read(file, min(length, maxMessage))), file, m.collections}
	}
	if !m.config.Step(Step{number, m.file.name, int(line), int(column)}) {
		return 0
	}
	m.pause = ErrStep
	return 1
}
