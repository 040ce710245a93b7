package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/runtime/internal/stream"
	"github.com/telos/telos/runtime/internal/system"
)

//telos:section Files

// consoleName is what Knuth's programs call the terminal.
const consoleName = "TTY:"

// BindErrors makes f standard error.
func BindErrors(f *File) { f.stream, f.mode, f.console = stream.Errors(), writing, true }

// AssignFile closes f, and gives it a name.
func AssignFile(f *File, name string) {
	CloseFile(f, true)
	f.path, f.named, f.console, f.stream, f.mode = name, true, false, nil, unopened
}

// AssignPadded is AssignFile for a name that blanks may follow.
func AssignPadded(f *File, name string) { AssignFile(f, TrimRight(name)) }

// ioResult is the code of the latest failure that was not checked, or 0.
var ioResult int

// IOResult gives 0, or 2 if a file could not be opened, closed, erased or renamed since it was last called, under {$I-}.
//
//telos:builtin Function IOResult: Integer
func IOResult() int {
	code := ioResult
	ioResult = 0
	return code
}

// notFound is Free Pascal's code for a file that is not there, which stands for every failure.
const notFound = 2

// succeeded makes a failure a RunError if it is checked, and otherwise leaves it for IOResult.
func succeeded(ok, checked bool) bool {
	if !ok && checked {
		streamError()
	} else if !ok {
		ioResult = notFound
	}
	return ok
}

// OpenFile is Reset or Rewrite, for a file that the program may have named.
func OpenFile(f *File, write, checked bool) {
	switch {
	case !f.named && write:
		Rewrite(f)
	case !f.named:
		Reset(f)
	case write:
		f.open(writing, boundary.ModeWrite, checked)
	case f.t.Text:
		f.open(reading, boundary.ModeText, checked)
	default:
		f.open(reading, boundary.ModeRead, checked)
	}
}

// OpenWith is OpenFile with options. /I is for a terminal, which is not to be read before a prompt has been written.
func OpenWith(f *File, write bool, options string) {
	OpenFile(f, write, !ContainsStr(options, "/O"))
	if ContainsStr(options, "/I") && f.mode == reading && f.t.Text {
		f.ahead = endOfLine
	}
}

// AppendFile starts writing at the end of f.
func AppendFile(f *File, checked bool) {
	if f.path == "" && !f.named {
		f.fail("has no name, so nothing can be appended to it")
	}
	f.open(writing, boundary.ModeAppend, checked)
}

func (f *File) open(mode uint8, access int32, checked bool) {
	if f.t.Elem.Runs != 0 {
		f.fail("holds pointers or strings, so it cannot be kept in " + f.path)
	}
	CloseFile(f, checked)
	f.console, f.mode = f.path == "" || f.path == consoleName, unopened
	switch {
	case !f.console:
		f.stream = stream.Open(f.path, access)
	case mode == reading:
		f.stream = stream.Input()
	default:
		f.stream = stream.Output()
	}
	if f.failed = f.stream == nil; succeeded(!f.failed, checked) {
		f.mode, f.ahead, f.full, f.midLine = mode, unknown, false, false
		f.updates = FreePascal && !f.t.Text && !f.console
	}
}

// update turns from reading f to writing it, or back, at the same component.
func (f *File) update(mode uint8) {
	at := FilePosition(f)
	succeeded(f.stream.Restart(boundary.ModeUpdate), true)
	f.mode = mode
	SeekFile(f, at)
}

// CloseFile closes a file that has a name. Any other is only flushed.
func CloseFile(f *File, checked bool) {
	if f.stream == nil || f.console || f.path == "" {
		FlushFile(f)
		return
	}
	s := f.stream
	f.stream, f.mode = nil, unopened
	succeeded(s.Close(), checked)
}

// FlushFile hands the host what has been written to f.
func FlushFile(f *File) {
	if f.stream != nil {
		f.stream.Flush()
		f.checkStream()
	}
}

// EraseFile deletes the file that f names.
func EraseFile(f *File, checked bool) { succeeded(stream.Remove(f.path), checked) }

// MoveFile renames the file that f names.
func MoveFile(f *File, name string, checked bool) {
	if succeeded(stream.Rename(f.path, name), checked) {
		f.path = name
	}
}

// FileStatus is erstat.
func FileStatus(f *File) int {
	if f.failed {
		return notFound
	}
	return 0
}

// DropLine passes over what is left of a line that has been partly read, but not over its end.
func DropLine(f *File) {
	for f.mode == reading && f.midLine && f.look() >= 0 {
		f.take()
	}
}

func (f *File) needPositions() {
	if f.mode == unopened || f.stream == nil || f.console {
		f.fail("is not open, or has no positions")
	}
}

// FilePosition returns the number of the next component.
func FilePosition(f *File) int64 {
	f.needPositions()
	n := f.stream.Position() / int64(f.t.Elem.Size)
	if f.mode == reading && f.ahead != unknown && f.ahead != endOfFile {
		n--
	}
	return n
}

// FileSize returns the number of components.
func FileSize(f *File) int64 {
	f.needPositions()
	return f.stream.Size() / int64(f.t.Elem.Size)
}

// SeekFile moves to component n, or to the end if n is negative. A reader goes no further than that.
func SeekFile(f *File, n int64) {
	if size := FileSize(f); n < 0 || n > size && !f.updates {
		n = size
	}
	succeeded(n < 1<<32 && f.stream.MoveTo(n*int64(f.t.Elem.Size)), true)
	f.ahead, f.full, f.midLine = unknown, false, false
}

// FileExists tells whether a file of this `name` can be read.
//
//telos:builtin Function FileExists(name: String): Boolean
func FileExists(name string) bool {
	s := stream.Open(name, boundary.ModeRead)
	return s != nil && s.Close()
}

// DeleteFile deletes a file, and tells whether it could.
//
//telos:builtin Function DeleteFile(name: String): Boolean
func DeleteFile(name string) bool { return stream.Remove(name) }

// RenameFile gives a file another name, and tells whether it could.
//
//telos:builtin Function RenameFile(name, other: String): Boolean
func RenameFile(name, other string) bool { return stream.Rename(name, other) }

// ParamCount gives the number of the run's arguments.
//
//telos:builtin Function ParamCount: Integer
func ParamCount() int32 { return system.Arguments() }

// ParamStr gives argument `n` of the run, from 1, or an empty string if there is none.
//
//telos:builtin Function ParamStr(n: Integer): String
func ParamStr(n int32) string {
	if n < 1 || n > system.Arguments() {
		return ""
	}
	return system.Argument(n - 1)
}
