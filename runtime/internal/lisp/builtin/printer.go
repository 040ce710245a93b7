package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

const (
	showItems     = 60   // Show prints no more of a list than this
	showBytes     = 240  // and no more of any one atom
	showNesting   = 3    // nor the parts of objects, vectors and records nested more deeply
	printerBuffer = 4096 // a printer with a file hands over about this much at a time
)

// lineLength is where lists wrap in a file, or 0 for nowhere.
var lineLength int

// A Printer makes the text of values.
type Printer struct {
	Out      *text.Builder
	file     *File // if not nil, takes the text as it grows
	readably bool
	table    sexpr.Table
	items    int // how many more may be printed, or negative for all
	// For data with a cycle: each pair maps to T if it is reached once, to 0 if
	// more often, and then to its label.
	Shared  *data.HashTable
	labels  int64
	nesting int // the objects, vectors and records that are open
	blank   int // the offset of the latest blank that may become a line end, or -1
}

func newPrinter() *Printer { return &Printer{Out: text.NewBuilder(), items: -1, blank: -1} }

// Princ returns the text that PRIN1 prints.
//
//telos:busy
func Princ(v Value) string {
	switch {
	case data.IsString(v):
		return data.TextOf(v)
	case object.IsSymbol(v):
		return object.SymbolOf(v).Name
	}
	p := newPrinter()
	p.print(v)
	return p.Out.Text()
}

func readableText(v Value) string {
	p := newPrinter()
	p.readably = true
	p.print(v)
	return p.Out.Text()
}

// Show returns the text that PRIN2 prints, cut short for a message.
func Show(v Value) string {
	p := newPrinter()
	p.readably, p.items = true, showItems
	if InIdea {
		IdeaValue(p, v)
	} else {
		p.Value(v)
	}
	return p.Out.Text()
}

// print writes v. Data with a cycle has its shared pairs labelled: #1=(A . #1#).
func (p *Printer) print(v Value) {
	p.Shared, p.labels = nil, 0
	if hasParts(v) && data.HasCycle(v, printedSlots) {
		p.Shared = data.NewHashTable(false)
		p.findShared(v)
	}
	p.Value(v)
}

func (p *Printer) findShared(v Value) {
	for ; hasParts(v); v = v.Cdr() {
		if p.Shared.Get(v) != Nil {
			p.Shared.Put(v, 0)
			return
		}
		p.Shared.Put(v, T)
		if !v.IsPair() {
			for _, part := range printedSlots(v) {
				p.findShared(part)
			}
			return
		}
		p.findShared(v.Car())
	}
}

func (p *Printer) isShared(pair Value) bool { return p.Shared != nil && p.Shared.Get(pair).IsInt() }

// label writes a shared pair's label, and reports whether that stands for it.
func (p *Printer) label(pair Value) bool {
	n := p.Shared.Get(pair).Int()
	p.Out.Put('#')
	if n != 0 {
		p.Out.WriteInteger(n, 1)
		p.Out.Put('#')
		return true
	}
	p.labels++
	p.Shared.Put(pair, guest.Int(p.labels))
	p.Out.WriteInteger(p.labels, 1)
	p.Out.Put('=')
	return false
}

func (p *Printer) Value(v Value) {
	if !hasParts(v) {
		start := p.Out.Used
		p.atom(v)
		if p.items >= 0 && p.Out.Used > start+showBytes {
			p.cut(start + showBytes)
		}
		return
	}
	if p.isShared(v) && p.label(v) {
		return
	}
	if !v.IsPair() {
		p.container(v)
		return
	}
	p.Out.Put('(')
	for p.Spend() {
		p.Value(v.Car())
		if v = v.Cdr(); v == Nil {
			break
		}
		p.Separate()
		if !v.IsPair() || p.isShared(v) {
			p.Out.Write(". ")
			p.Value(v)
			break
		}
	}
	p.Out.Put(')')
}

// Spend reports whether another item may be printed.
func (p *Printer) Spend() bool {
	if p.items == 0 {
		p.Out.Write("...")
		return false
	}
	if p.items > 0 {
		p.items--
	}
	return true
}

func (p *Printer) cut(at int) {
	for at > 0 && text.Continues(p.Out.Bytes[at]) {
		at--
	}
	p.Out.Used = at
	p.Out.Write("...")
}

func (p *Printer) Separate() {
	if p.file != nil && (lineLength > 0 || p.Out.Used > printerBuffer) {
		p.Flush()
		p.blank = 0
	}
	p.Out.Put(' ')
}

// Flush hands the text to the file. If it is an item of a list and does not fit
// on the line, the blank before it becomes a line end.
func (p *Printer) Flush() {
	if p.blank == 0 && lineLength > 0 && p.file.column+p.Out.Used > lineLength {
		p.Out.Bytes[0] = '\n'
	}
	p.file.write(p.Out)
	p.Out.Used, p.blank = 0, -1
}

//telos:busy
func (p *Printer) atom(v Value) {
	switch {
	case v.IsInt():
		p.Out.WriteInteger(v.Int(), 1)
	case data.IsString(v) && p.readably:
		p.delimited(data.TextOf(v), '"')
	case data.IsString(v):
		p.Out.Write(data.TextOf(v))
	case object.IsSymbol(v) && p.readably:
		p.symbol(object.SymbolOf(v).Name)
	case object.IsSymbol(v):
		p.Out.Write(object.SymbolOf(v).Name)
	case data.IsFloat(v):
		WriteFloat(p.Out, data.FloatOf(v), false)
	case guest.Is[data.Big](v):
		p.Out.Write(data.BigToDecimal(guest.As[data.Big](v)))
	default:
		p.Out.Write("#<" + describe(v) + ">")
	}
}

// symbol writes a name so that it reads back as the same symbol.
func (p *Printer) symbol(name string) {
	misread := name == "" || name == "." || sexpr.Classify(name) != sexpr.Symbol || sexpr.IsLabel(name)
	if p.table != sexpr.Typed {
		for i := range len(name) {
			if i&3 == 3 {
				guest.Poll()
			}
			if misread && i == 0 || p.table.Special(name[i], i == 0) {
				p.Out.Put('%')
			}
			p.Out.Put(name[i])
		}
		return
	}
	for i := range len(name) {
		if i&3 == 3 {
			guest.Poll()
		}
		misread = misread || p.table.Special(name[i], i == 0)
	}
	if misread {
		p.delimited(name, '|')
	} else {
		p.Out.Write(name)
	}
}

func (p *Printer) delimited(chars string, delimiter byte) {
	p.Out.Put(delimiter)
	for i := range len(chars) {
		if i&3 == 3 {
			guest.Poll()
		}
		c := chars[i]
		if c == '\n' && delimiter == '"' && p.table == sexpr.Typed {
			p.Out.Write("\\n")
			continue
		}
		if c == delimiter || c == p.table.Escape() {
			p.Out.Put(p.table.Escape())
		}
		p.Out.Put(c)
	}
	p.Out.Put(delimiter)
}

// What IDEA needs beyond Lisp; lang/idea shows how it is translated. Its true and
// false are T and NIL, a procedure is a closure, and a reference is a pair: a
// vector and an index, or closures that read and write a variable.

// InIdea makes messages show values as IDEA writes them.
var InIdea bool
