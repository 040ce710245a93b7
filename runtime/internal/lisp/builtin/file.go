package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/stream"
)

// A File is open for input or for output. The console is both.
type File struct {
	name     string
	in, out  *stream.Stream
	scanner  *sexpr.Scanner // holds the input that has been fetched and not used
	ofString bool           // OPENSTRINGSTREAM made it
	whole    bool           // the scanner holds all of the input
	column   int            // characters written since the last line end
	next     *File          // among those that are open
}

var (
	openFiles *File
	terminal  *File
	// The files that NIL stands for, if not the console.
	primaryInput, primaryOutput *File
)

func newFile(name string) *File {
	s := sexpr.New("", sexpr.Typed)
	s.Final = false
	return &File{name: name, scanner: s}
}

func console() *File {
	if terminal == nil {
		f := newFile("standard input")
		f.in, f.out = stream.Input(), stream.Output()
		terminal = f
	}
	return terminal
}

// findFile takes a file or the name of an open one, and gives nil if it is not open.
func findFile(v Value, output bool) *File {
	f := primaryInput
	if output {
		f = primaryOutput
	}
	switch {
	case v == T || v == Nil && f == nil:
		return console()
	case guest.Is[*File](v):
		f = guest.As[*File](v)
	case v != Nil:
		name := Princ(v)
		for f = openFiles; f != nil && (f.name != name || (f.out != nil) != output); {
			guest.Charge(1)
			f = f.next
		}
	}
	if f == nil || output && f.out == nil || !output && f.in == nil {
		return nil
	}
	return f
}

func fileArgument(v Value, output bool) *File {
	for {
		if f := findFile(v, output); f != nil {
			return f
		}
		if output {
			v = eval.Raise("FILE", "the file is not open for output", v)
		} else {
			v = eval.Raise("FILE", "the file is not open for input", v)
		}
	}
}

func fileProblem() Value { return eval.Raise("FILE", stream.Problem(), Unbound) }

//telos:section Files

// Openfile opens a file and returns it. The `access` is `INPUT`, `OUTPUT` or `APPEND`.
//
//telos:builtin OPENFILE OPENSTREAM
//telos:parameters name &optional access
//telos:raises BAD-ARGUMENT FILE NO-FILE
func Openfile(name, access Value) Value {
	mode := int32(boundary.ModeText)
	switch Princ(access) {
	case "INPUT", "NIL":
	case "OUTPUT":
		mode = boundary.ModeWrite
	case "APPEND":
		mode = boundary.ModeAppend
	default:
		return eval.Raise("BAD-ARGUMENT", "a file is opened for INPUT, OUTPUT or APPEND", access)
	}
	f := newFile(Princ(name))
	s := stream.Open(f.name, mode)
	switch {
	case s == nil:
		return eval.Raise("NO-FILE", stream.Problem(), Unbound)
	case mode == boundary.ModeText:
		f.in = s
	default:
		f.out = s
	}
	f.next, openFiles = openFiles, f
	return guest.Box(f)
}

func anyOpenFile(v Value) *File {
	if f := findFile(v, false); f != nil && f != terminal {
		return f
	}
	return findFile(v, true)
}

// Openp returns `file` if it is open, and otherwise NIL.
//
//telos:builtin OPENP
//telos:parameters &optional file
func Openp(file Value) Value {
	if f := anyOpenFile(file); f != nil {
		return guest.Box(f)
	}
	return Nil
}

// Closef closes `file`, and returns its name.
//
//telos:builtin CLOSEF
//telos:parameters &optional file
//telos:raises FILE
func Closef(file Value) Value {
	f := anyOpenFile(file)
	switch f {
	case nil:
		return eval.Raise("FILE", "the file is not open", file)
	case terminal:
		return Nil
	}
	s := f.in
	if s == nil {
		s = f.out
	}
	f.forget()
	if !f.ofString && !s.Close() {
		return fileProblem()
	}
	return object.Intern(f.name)
}

func (f *File) forget() {
	f.in, f.out = nil, nil
	if primaryInput == f {
		primaryInput = nil
	}
	if primaryOutput == f {
		primaryOutput = nil
	}
	if openFiles == f {
		openFiles = f.next
	}
	for before := openFiles; before != nil; before = before.next {
		guest.Charge(1)
		if before.next == f {
			before.next = f.next
		}
	}
}

func fileValue(f *File) Value {
	if f == nil || f == terminal {
		return T
	}
	return guest.Box(f)
}

// Input makes `file` the primary input, and returns the one that was.
//
//telos:builtin INPUT
//telos:parameters &optional file
//telos:raises FILE
func Input(file Value) Value {
	old := fileValue(primaryInput)
	primaryInput = fileArgument(file, false)
	return old
}

// Output makes `file` the primary output, and returns the one that was.
//
//telos:builtin OUTPUT
//telos:parameters &optional file
//telos:raises FILE
func Output(file Value) Value {
	old := fileValue(primaryOutput)
	primaryOutput = fileArgument(file, true)
	return old
}

// Infilep returns `name` if a file of that name can be read, and otherwise NIL.
//
//telos:builtin INFILEP
//telos:parameters name
func Infilep(name Value) Value {
	s := stream.Open(Princ(name), boundary.ModeRead)
	return itself(name, s != nil && s.Close())
}

// Delfile deletes a file. It returns `name`, or NIL if it cannot.
//
//telos:builtin DELFILE
//telos:parameters name
func Delfile(name Value) Value { return itself(name, stream.Remove(Princ(name))) }

// Renamefile renames a file. It returns `new`, or NIL if it cannot.
//
//telos:builtin RENAMEFILE
//telos:parameters name new
func Renamefile(name, to Value) Value { return itself(to, stream.Rename(Princ(name), Princ(to))) }
