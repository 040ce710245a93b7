package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/stream"
	"github.com/telos/telos/runtime/internal/text"
)

// Places in a file, and strings as files. To move in a file that is being read, its whole text is kept.

//telos:section Files

// Openstringstream returns a file from which the text of `string` can be read.
//
//telos:builtin OPENSTRINGSTREAM
//telos:parameters string
func Openstringstream(v Value) Value {
	f := newFile("a string")
	f.in, f.ofString, f.whole = new(stream.Stream), true, true // the stream is never asked, since the scanner has it all
	f.scanner = sexpr.New(Princ(v), sexpr.Typed)
	return guest.Box(f)
}

// wholeFile takes a file that is open for input, and has its scanner hold all of it.
func wholeFile(v Value) *File {
	f := fileArgument(v, false)
	for f == terminal {
		f = fileArgument(eval.Raise("FILE", "the console has no positions", v), false)
	}
	if f.whole {
		return f
	}
	all, unread := text.NewBuilder(), text.NewBuilder()
	unread.WritePart(f.scanner.Text, f.scanner.At, len(f.scanner.Text))
	for f.fetchLine(unread) {
		guest.Poll()
	}
	if !f.in.Restart(boundary.ModeText) {
		fileProblem()
	}
	for f.fetchLine(all) {
		guest.Poll()
	}
	f.scanner, f.whole = sexpr.New(all.Text(), sexpr.Typed), true
	f.scanner.At = max(all.Used-unread.Used, 0)
	return f
}

// Getfileptr returns how many bytes of `file` have been read, or written since it was opened.
//
//telos:builtin GETFILEPTR
//telos:parameters file
//telos:raises FILE
func Getfileptr(file Value) Value {
	if f := findFile(file, true); f != nil && f != terminal {
		return guest.Int(f.out.Position())
	}
	return guest.Int(int64(wholeFile(file).scanner.At))
}

// Geteofptr returns the length in bytes of `file`, which is open for input.
//
//telos:builtin GETEOFPTR
//telos:parameters file
//telos:raises FILE
func Geteofptr(file Value) Value { return guest.Int(int64(len(wholeFile(file).scanner.Text))) }

// Setfileptr makes reading of `file` go on from the byte at `position`, or from its end for -1, and returns `position`.
//
//telos:builtin SETFILEPTR
//telos:parameters file position
//telos:raises NOT-NUMBER FILE RANGE
func Setfileptr(file, position Value) Value {
	s := wholeFile(file).scanner
	if position == guest.Int(-1) {
		s.At = len(s.Text)
	} else {
		s.At = indexArgument(position, 0, len(s.Text)+1)
	}
	return position
}

// Fullname returns the name of an open `file`, as a symbol, or NIL if there is none such.
//
//telos:builtin FULLNAME
//telos:parameters file
func Fullname(file Value) Value {
	f := anyOpenFile(file)
	if f == nil || f == terminal {
		return itself(T, f != nil)
	}
	return object.Intern(f.name)
}
