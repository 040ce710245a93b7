package builtin

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/lisp/regimes"
	"github.com/telos/telos/runtime/internal/text"
)

// Input is fetched a line at a time, so that fuel does not depend on how it
// arrives, and a person's typing is not waited for before it is needed.

//telos:inline
func inputArgument(v Value) *File {
	switch {
	case guest.Is[*File](v) && guest.As[*File](v).in != nil:
		return guest.As[*File](v)
	case v == Nil && primaryInput == nil && terminal != nil:
		return terminal
	}
	return fileArgument(v, false)
}

// fetchLine adds a line to b, and reports whether there may be more.
func (f *File) fetchLine(b *text.Builder) bool {
	const piece = 120
	for in := f.in; in != nil; {
		b.Reserve(piece)
		n := int(in.ReadLine(guest.RefOf(b.Bytes), abi.HeaderSize+uint32(b.Used), piece))
		b.Used += n
		guest.Charge(int64(n >> 2))
		switch {
		case n > 0 && b.Bytes[b.Used-1] == '\n':
			return true
		case n == piece:
			guest.Poll()
		default:
			if in.Failed {
				fileProblem()
			}
			return false
		}
	}
	return false
}

// feed gives the scanner a line, or for a very long token as much again as it has.
func (f *File) feed() {
	const long = 4096
	s, b := f.scanner, text.NewBuilder()
	more := f.fetchLine(b)
	for waiting := len(s.Text) - s.At; more && waiting > long && b.Used < waiting; {
		more = f.fetchLine(b)
	}
	if f == terminal && echoing {
		f.column = 0
	}
	if f == terminal && regimes.BreakWanted && b.Used == 1 { // Ctrl-C comes with an empty line
		guest.Spill()
		regimes.TakeBreak()
		return
	}
	s.Feed(b.Text())
	s.Final = !more
}

// atEnd reports whether no character is left. If one is, the scanner has it.
//
//telos:inline
func (f *File) atEnd() bool { return f.scanner.At == len(f.scanner.Text) && f.feedToEnd() }

//telos:noinline
func (f *File) feedToEnd() bool {
	s := f.scanner
	for s.At == len(s.Text) && !s.Final {
		f.feed()
	}
	return s.At == len(s.Text)
}

// readForm gives Unbound at the end. It also takes the line end after a form, so
// that reading may go on by lines.
func (f *File) readForm(table sexpr.Table, source *object.Source) Value {
	s := f.scanner
	s.Table, s.Program = table, source != nil
	v := (&Reader{scanner: s, source: source, file: f}).Next()
	at := s.At
	for at < len(s.Text) && (s.Text[at] == ' ' || s.Text[at] == '\t') {
		at++
	}
	if at < len(s.Text) && s.Text[at] == '\n' {
		s.At = at + 1
	}
	return v
}

func endOfFile(f *File) Value {
	return eval.Raise("END-OF-FILE", "there is no more to read in "+f.name, Unbound)
}

func readFrom(file, atEnd Value, table sexpr.Table) Value {
	f := inputArgument(file)
	switch v := f.readForm(table, nil); {
	case v != Unbound:
		return v
	case atEnd != Nil:
		return atEnd
	}
	return endOfFile(f)
}

//telos:section Input and output

// Read reads a form and returns it. At the end of `file` it returns `at-end`, which is an error if
// NIL.
//
//telos:builtin READ
//telos:parameters &optional file at-end
//telos:raises END-OF-FILE FILE SYNTAX
func Read(file, atEnd Value) Value { return readFrom(file, atEnd, sexpr.Typed) }

// ReadInterlisp is READ in saved files, by Interlisp's rules.
//
//telos:builtin INTERLISP:READ
//telos:parameters &optional file
//telos:raises END-OF-FILE FILE SYNTAX
func ReadInterlisp(file Value) Value { return readFrom(file, Nil, sexpr.Interlisp) }

// ReadFromString returns the first form in `text`, or NIL if there is none.
//
//telos:builtin READ-FROM-STRING
//telos:parameters text
//telos:raises SYNTAX
func ReadFromString(chars Value) Value {
	f := newFile("the string")
	f.scanner = sexpr.New(Princ(chars), sexpr.Typed)
	v := f.readForm(sexpr.Typed, nil)
	return itself(v, v != Unbound)
}

// Eofp is true if no character is left in `file`.
//
//telos:builtin EOFP
//telos:parameters &optional file
//telos:raises FILE
//telos:busy
func Eofp(file Value) bool { return inputArgument(file).atEnd() }

//telos:busy
func takeCharacter(file Value, advance bool) Value {
	f := inputArgument(file)
	if f.atEnd() {
		return endOfFile(f)
	}
	chars, at := f.scanner.Text, f.scanner.At
	if advance {
		f.scanner.At = text.NextCharacter(chars, at)
	}
	if c := chars[at]; c < 0x80 {
		return asciiAtoms[c]
	}
	return characterAt(chars, at)
}

// Readc reads a character, and returns it as an atom.
//
//telos:builtin READC
//telos:parameters &optional file
//telos:raises END-OF-FILE FILE
func Readc(file Value) Value { return takeCharacter(file, true) }

// Peekc returns the character that READC would, without reading it.
//
//telos:builtin PEEKC
//telos:parameters &optional file
//telos:raises END-OF-FILE FILE
func Peekc(file Value) Value { return takeCharacter(file, false) }

// ReadLine reads the rest of a line as a string, or gives NIL at the end of `file`.
//
//telos:builtin READ-LINE
//telos:parameters &optional file
//telos:raises FILE
//telos:busy
func ReadLine(file Value) Value {
	f := inputArgument(file)
	if f.atEnd() {
		return Nil
	}
	chars, start := f.scanner.Text, f.scanner.At
	end := start
	for end < len(chars) && chars[end] != '\n' {
		end++
	}
	f.scanner.At = min(end+1, len(chars))
	return data.NewString(chars[start:end])
}
