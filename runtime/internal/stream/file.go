package stream

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/system"
)

var input, output, errorOutput *Stream

// Input returns standard input, which is read as text.
func Input() *Stream {
	if input == nil {
		input = &Stream{file: boundary.Stdin}
	}
	return input
}

// Output returns standard output.
func Output() *Stream {
	if output == nil {
		output = &Stream{file: boundary.Stdout}
	}
	return output
}

// Errors returns standard error.
func Errors() *Stream {
	if errorOutput == nil {
		errorOutput = &Stream{file: boundary.Stderr}
	}
	return errorOutput
}

// Open opens a granted file in one of the boundary's modes, or returns nil.
func Open(name string, mode int32) *Stream {
	system.Admit()
	FlushAll()
	file := guest.Host(boundary.OpOpen, int64(guest.Data(name)), int64(len(name)), int64(mode), 0, 0)
	if file == boundary.Refused {
		return nil
	}
	return adopt(file, systemWeight)
}

// Scratch returns an empty file in the host's memory, open for writing.
func Scratch() *Stream { return adopt(system.Call(boundary.OpScratch, 0, 0, 0, 0, 0), bufferSize) }

// systemWeight has the system's files, once dropped, collected before the host runs out of them.
const systemWeight = 64 << 10

func adopt(file int64, weight uint32) *Stream {
	handle := heap.NewHandle(uint32(file), weight)
	return &Stream{file: uint32(file), handle: handle}
}

// Restart opens s anew in a mode: Pascal's reset and rewrite. It clears Failed,
// and reports success. The console's streams only go on as they were.
func (s *Stream) Restart(mode int32) bool {
	system.Admit()
	s.Failed = false
	FlushAll()
	if s.file > boundary.Stderr {
		s.at, s.end = 0, 0
	}
	return !s.Failed && s.check(s.ask(boundary.OpRestart, int64(mode)))
}

// Position returns how many bytes lie before the next one read or written.
func (s *Stream) Position() int64 {
	return s.ask(boundary.OpPosition, 0) + int64(s.used) - int64(s.end-s.at)
}

// MoveTo moves to a position, and reports success.
func (s *Stream) MoveTo(position int64) bool {
	s.Flush()
	if !s.check(s.ask(boundary.OpSeek, position)) {
		return false
	}
	s.at, s.end = 0, 0
	return true
}

// Size returns the length of the file, or -1 if it has none.
func (s *Stream) Size() int64 {
	system.Admit()
	s.Flush()
	return s.ask(boundary.OpSize, 0)
}

// Close closes the file, and reports whether all that was written reached it.
// A stream that is merely dropped is closed when it is collected.
func (s *Stream) Close() bool {
	s.Flush()
	if s.file > boundary.Stderr {
		s.at, s.end = 0, 0
	}
	return s.check(s.ask(boundary.OpClose, 0)) && !s.Failed
}

func (s *Stream) ask(op int32, argument int64) int64 {
	return guest.Host(op, int64(s.file), argument, 0, 0, 0)
}

// Remove deletes a granted file, and reports success.
func Remove(name string) bool {
	system.Admit()
	return guest.Host(boundary.OpRemove, int64(guest.Data(name)), int64(len(name)), 0, 0, 0) != boundary.Refused
}

// Rename renames a granted file, and reports success.
func Rename(name, to string) bool {
	system.Admit()
	FlushAll()
	return guest.Host(boundary.OpRename, int64(guest.Data(name)), int64(len(name)),
		int64(guest.Data(to)), int64(len(to)), 0) != boundary.Refused
}

// Problem says why the latest failure came about, and names the file.
func Problem() string {
	text := make([]byte, guest.Host(boundary.OpProblem, 0, 0, 0, 0, 0))
	s := guest.From[string](guest.RefOf(text))
	guest.Host(boundary.OpProblem, int64(guest.Data(s)), int64(len(s)), 0, 0, 0)
	return s
}
