package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/stream"
	"github.com/telos/telos/runtime/internal/system"
)

// A File is what a file variable refers to, from its first use on. It reads
// ahead only when asked what is next, so a prompt comes before the wait.
type File struct {
	name    string
	path    string // of a program parameter that has an argument, or as Assign gave it
	t       *Type
	buffer  guest.Ref // the buffer variable
	stream  *stream.Stream
	ahead   int32 // while reading: unknown, endOfFile, endOfLine, or a byte (0 if not text)
	mode    uint8
	console bool
	exists  bool // it is a program parameter, or has been rewritten
	full    bool // a text file's buffer variable holds what is ahead
	midLine bool
	named   bool // by the program, so it is looked for again each time that it is opened
	updates bool // it may be both read and written
	failed  bool // to open, when that was last tried

	// Components that hold pointers stay where the collector sees them.
	first, last, next *component
}

type component struct {
	value guest.Ref
	next  *component
}

const (
	unopened = iota
	reading
	writing
)

const (
	endOfFile = stream.End
	endOfLine = -2
	unknown   = -3
)

// FileAt returns the file in a variable of type t.
func FileAt(object guest.Ref, offset uint32, t *Type, name string) *File {
	if r := refAt(object, offset); r != 0 {
		return guest.From[*File](r)
	}
	f := &File{name: name, t: t, buffer: heap.New(t.Elem.Layout), ahead: unknown}
	guest.StoreRef(uint32(object)+offset, guest.RefOf(f))
	return f
}

// BindInput makes f standard input.
func BindInput(f *File) { f.stream, f.mode, f.console = stream.Input(), reading, true }

// BindOutput makes f standard output.
func BindOutput(f *File) { f.stream, f.mode, f.console = stream.Output(), writing, true }

// BindArgument makes f the file that argument i names, or else an empty one.
func BindArgument(f *File, i int32) {
	if f.exists = true; i < system.Arguments() {
		f.path = system.Argument(i)
	}
}

// Reset starts reading f.
func Reset(f *File) {
	if f.named {
		OpenFile(f, false, true)
		return
	}
	if !f.exists && !f.console {
		f.fail("has not been written, so it cannot be reset")
	}
	if f.t.Text && f.path != "" {
		f.restart(reading, boundary.ModeText)
	} else {
		f.restart(reading, boundary.ModeRead)
	}
	f.next = f.first
}

// Rewrite empties f, and starts writing it.
func Rewrite(f *File) {
	if f.named {
		OpenFile(f, true, true)
		return
	}
	f.restart(writing, boundary.ModeWrite)
	f.first, f.last, f.exists = nil, nil, true
}

func (f *File) restart(mode uint8, access int32) {
	if f.console {
		f.need(mode)
		return
	}
	f.mode = unopened
	switch {
	case f.t.Elem.Runs != 0:
		if f.path != "" {
			f.fail("holds pointers, so it cannot be kept in " + f.path)
		}
	case f.stream != nil:
		if !f.stream.Restart(access) {
			RaiseAs(fileError, stream.Problem())
		}
	case f.path != "":
		if f.stream = stream.Open(f.path, access); f.stream == nil {
			RaiseAs(fileError, stream.Problem())
		}
	default:
		if f.stream = stream.Scratch(); mode == reading {
			f.stream.Restart(access)
		}
	}
	f.mode, f.ahead, f.full, f.midLine = mode, unknown, false, false
}

//telos:noreturn
func (f *File) fail(problem string) { RaiseAs(fileError, "file "+f.name+" "+problem) }

func (f *File) need(mode uint8) {
	if f == nil || f.mode != mode {
		f.changeMode(mode)
	}
}

// changeMode turns from reading to writing or back, in a file that allows that. In any other it is an error.
//
//telos:noinline
func (f *File) changeMode(mode uint8) {
	if f != nil && f.updates && f.mode != unopened {
		f.update(mode)
		return
	}
	if f == nil || f.mode == unopened {
		RaiseAs(fileError, "the file has been neither reset nor rewritten")
	}
	if mode == reading {
		f.fail("is being written, so it cannot be read")
	}
	f.fail("is being read, so it cannot be written")
}

func (f *File) checkStream() {
	if f.stream.Failed {
		streamError()
	}
}

//telos:noreturn
func streamError() { RaiseAs(fileError, stream.Problem()) }

// look returns what is ahead in f, which is being read.
func (f *File) look() int32 {
	if f.ahead == unknown {
		f.fetch()
	}
	return f.ahead
}

//telos:noinline
func (f *File) fetch() {
	if !f.t.Text {
		f.fetchComponent()
		return
	}
	c := f.stream.Get()
	if c == '\n' || c == stream.End && f.midLine && !FreePascal {
		c = endOfLine
	}
	f.ahead, f.midLine = c, c >= 0
	f.checkStream()
}

//telos:noinline
func (f *File) fetchComponent() {
	f.ahead = endOfFile
	if f.stream == nil {
		if f.next != nil {
			f.copyComponent(f.buffer, f.next.value)
			f.ahead, f.next = 0, f.next.next
		}
		return
	}
	n := f.stream.Read(f.buffer, dataOffset, f.t.Elem.Size)
	f.checkStream()
	if n == f.t.Elem.Size {
		f.ahead = 0
	} else if n != 0 {
		f.fail("ends in the middle of a component")
	}
}

func (f *File) copyComponent(to, from guest.Ref) {
	guest.Copy(uint32(to)+dataOffset, uint32(from)+dataOffset, f.t.Elem.Size)
	heap.Copied(uint32(to)+dataOffset, f.t.Elem.Runs)
	Share(f.t.Elem, 1, to, dataOffset)
	guest.Charge(int64(f.t.Elem.Size >> 5))
}

// Buffer returns the object that holds f's buffer variable.
func Buffer(f *File) guest.Ref {
	if f.mode == reading && f.look() != endOfFile && f.t.Text && !f.full {
		guest.Store8(uint32(f.buffer)+dataOffset, uint8(character(f.ahead)))
		f.full = true
	}
	return f.buffer
}

func character(ahead int32) int32 {
	if ahead == endOfLine {
		return ' '
	}
	return ahead
}

// EOF reports whether nothing is left to read in f.
func EOF(f *File) bool {
	if f != nil && f.mode == writing && !f.updates {
		return true
	}
	f.need(reading)
	return f.look() == endOfFile
}

// Get moves to f's next component.
func Get(f *File) {
	f.peek()
	f.advance()
}

// peek returns what is ahead in f, which must be something.
func (f *File) peek() int32 {
	f.need(reading)
	if f.look() == endOfFile {
		f.fail("has been read past its end")
	}
	return f.ahead
}

func (f *File) advance() { f.ahead, f.full = unknown, false }

// Put appends f's buffer variable.
func Put(f *File) {
	f.need(writing)
	if f.stream != nil {
		f.stream.WriteFrom(f.buffer, dataOffset, f.t.Elem.Size)
		f.wrote()
		return
	}
	c := &component{value: heap.New(f.t.Elem.Layout)}
	f.copyComponent(c.value, f.buffer)
	if f.last == nil {
		f.first = c
	} else {
		f.last.next = c
	}
	f.last = c
}
