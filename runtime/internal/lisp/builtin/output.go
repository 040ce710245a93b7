package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/text"
)

func (f *File) write(b *text.Builder) {
	out := f.out
	if out == nil {
		eval.Raise("FILE", "the file has been closed", guest.Box(f))
		return
	}
	out.Write(guest.Data(guest.From[string](guest.RefOf(b.Bytes))), uint32(b.Used))
	count, at := 0, b.Used
	for ; at > 0 && b.Bytes[at-1] != '\n'; at-- {
		if !text.Continues(b.Bytes[at-1]) {
			count++
		}
	}
	if at > 0 {
		f.column = 0
	}
	f.column += count
	if out.Failed {
		fileProblem()
	}
}

func FilePrinter(file Value) *Printer {
	f := fileArgument(file, true)
	p := newPrinter()
	p.file = f
	return p
}

// printReadably writes a short line all at once, so processes do not mix theirs.
func printReadably(v, file Value, table sexpr.Table, end string) Value {
	p := FilePrinter(file)
	p.readably, p.table = true, table
	p.print(v)
	if lineLength > 0 {
		p.Flush()
	}
	p.Out.Write(end)
	p.Flush()
	return v
}

//telos:section Input and output

// Prin1 prints `x` with no quotes or escapes, and returns it.
//
//telos:builtin PRIN1 PRINC
//telos:parameters x &optional file
//telos:raises FILE
func Prin1(v, file Value) Value {
	p := FilePrinter(file)
	p.print(v)
	p.Flush()
	return v
}

// Prin2 prints `x` so that READ gives the same back, and returns it.
//
//telos:builtin PRIN2
//telos:parameters x &optional file
//telos:raises FILE
func Prin2(v, file Value) Value { return printReadably(v, file, sexpr.Typed, "") }

// Print is PRIN2 and a line end.
//
//telos:builtin PRINT
//telos:parameters x &optional file
//telos:raises FILE
func Print(v, file Value) Value { return printReadably(v, file, sexpr.Typed, "\n") }

// Prin2Interlisp is PRIN2 in saved files, with Interlisp's escapes.
//
//telos:builtin INTERLISP:PRIN2
//telos:parameters x &optional file
//telos:raises FILE
func Prin2Interlisp(v, file Value) Value { return printReadably(v, file, sexpr.Interlisp, "") }

// PrintInterlisp is PRINT in saved files, with Interlisp's escapes.
//
//telos:builtin INTERLISP:PRINT
//telos:parameters x &optional file
//telos:raises FILE
func PrintInterlisp(v, file Value) Value { return printReadably(v, file, sexpr.Interlisp, "\n") }

func repeatByte(c byte, n int64, file Value) Value {
	p := FilePrinter(file)
	for ; n > 0; n-- {
		guest.Poll()
		if p.Out.Put(c); p.Out.Used == printerBuffer {
			p.Flush()
		}
	}
	p.Flush()
	return Nil
}

// Terpri ends the line, and returns NIL.
//
//telos:builtin TERPRI
//telos:parameters &optional file
//telos:raises FILE
func Terpri(file Value) Value { return repeatByte('\n', 1, file) }

// Spaces prints `n` blanks, and returns NIL.
//
//telos:builtin SPACES
//telos:parameters n &optional file
//telos:raises NOT-NUMBER FILE
func Spaces(n, file Value) Value { return repeatByte(' ', data.SmallArgument(n), file) }

// Column returns the number of characters printed on the current line.
//
//telos:builtin POSITION
//telos:parameters &optional file
//telos:raises FILE
func Column(file Value) Value { return guest.Int(int64(fileArgument(file, true).column)) }

// Linelength makes printed lists wrap at column `n`, or with 0 nowhere, and returns where they did.
// NIL changes nothing.
//
//telos:builtin LINELENGTH
//telos:parameters &optional n
//telos:raises NOT-NUMBER
func Linelength(n Value) Value {
	old := guest.Int(int64(lineLength))
	if n != Nil {
		lineLength = int(min(max(data.SmallArgument(n), 0), text.MaxLength))
	}
	return old
}

// PrintError shows the message of an error that an ERRORSET has caught.
func PrintError(message string) {
	b := text.NewBuilder()
	b.Write(message + "\n")
	console().write(b)
}
