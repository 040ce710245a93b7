package view

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/message"
)

// Out is the message.
var Out *message.Writer

var records uint32

func record(kind int32, fields uint32) {
	records++
	Out.Begin(boundary.TagList, 1+fields)
	Out.Int(int64(kind))
}

// Text writes text that is shown as it is.
func Text(text string) {
	if len(text) > maxText {
		text = text[:maxText] + "…"
	}
	Out.Text(boundary.TagSymbol, text)
}

// Refer writes a thing as a value, or the text if it has no name.
func Refer(id int64, text string) {
	if id == 0 {
		Text(text)
	} else {
		Out.Word(boundary.TagOpaque, id)
	}
}

// A List is being written, and its length is not yet known.
type List struct{ place, count, room uint32 }

// Open starts a list.
func Open() *List { return &List{place: Out.Begin(boundary.TagList, 0), room: maxVariables} }

// Add says that an item follows.
func (l *List) Add() { l.count++ }

// Variable starts a variable, whose value and then the list of what that holds are to follow, unless the list is full.
func (l *List) Variable(name string, cell int64) bool {
	if l.count == l.room {
		folded = true
		return false
	}
	l.Add()
	Out.Begin(boundary.TagList, 4)
	Text(name)
	Out.Int(cell)
	return true
}

// Hold adds the name of a thing, unless that is 0.
func (l *List) Hold(id int64) {
	if id != 0 {
		l.Add()
		Out.Int(id)
	}
}

// Close ends the list.
func (l *List) Close(tag uint8) { Out.SetCount(l.place, tag, l.count) }

// Globals starts the record of the global variables, and returns their list.
func Globals() *List {
	record(boundary.ViewGlobals, 1)
	list := Open()
	list.room = maxGlobals
	return list
}

// Context is Globals, as a context sees them.
func Context(id int64) *List {
	record(boundary.ViewContext, 2)
	Out.Int(id)
	list := Open()
	list.room = maxGlobals
	return list
}

// Frame starts t's record as a frame, and returns its list of variables.
func (t *Thing) Frame(access, basic int64, file string, position uint32) *List {
	record(boundary.ViewFrame, 9)
	Out.Int(t.id)
	Out.Int(t.control)
	Out.Int(t.omitted)
	Out.Int(access)
	Out.Int(basic)
	Out.Text(boundary.TagString, file)
	Out.Int(int64(position >> abi.ColumnBits))
	Out.Int(int64(position & (1<<abi.ColumnBits - 1)))
	return Open()
}

// Basic is Frame for a basic frame.
func (t *Thing) Basic(routine string) *List {
	record(boundary.ViewBasic, 3)
	Out.Int(t.id)
	Text(routine)
	return Open()
}

// Closure is Frame for a closure.
func (t *Thing) Closure(routine string, line uint32) *List {
	record(boundary.ViewClosure, 4)
	Out.Int(t.id)
	Text(routine)
	Out.Int(int64(line))
	return Open()
}

// Choice starts the record of a choice point, whose options are to follow.
func Choice(frame int64) {
	record(boundary.ViewChoice, 2)
	Out.Int(frame)
}

// Process is Frame for a process. Its number is to follow the list.
func (t *Thing) Process(title, state, detail string, frame, context int64) *List {
	record(boundary.ViewProcess, 8)
	Out.Int(t.id)
	Text(title)
	Text(state)
	Text(detail)
	Out.Int(frame)
	Out.Int(max(context, boundary.RootContext))
	return Open()
}

// Send ends the view, given the current frame and context.
func Send(frame, context int64) {
	record(boundary.ViewMachine, 5)
	Out.Int(frame)
	Out.Int(max(context, boundary.RootContext))
	Out.Int(driver.Steps())
	if folded {
		Out.Tag(boundary.TagTrue)
	} else {
		Out.Tag(boundary.TagFalse)
	}
	Out.Begin(boundary.TagList, uint32(count))
	for i := range count {
		Out.Int(byAge[i].id)
	}
	Out.SetCount(0, boundary.TagList, records)
	Out.Send()
}
