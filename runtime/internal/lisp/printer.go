package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/sexpr"
)

const (
	showItems     = 60   // Show prints no more of a list than this
	showBytes     = 240  // and no more of any one atom
	printerBuffer = 4096 // a printer with a file hands over about this much at a time
)

// lineLength is where lists wrap in a file, or 0 for nowhere.
var lineLength int

// A printer makes the text of values.
type printer struct {
	out      *builder
	file     *File // if not nil, takes the text as it grows
	readably bool
	table    sexpr.Table
	items    int // how many more may be printed, or negative for all
	// For data with a cycle: each pair maps to T if it is reached once, to 0 if
	// more often, and then to its label.
	shared *HashTable
	labels int64
	blank  int // the offset of the latest blank that may become a line end, or -1
}

func newPrinter() *printer { return &printer{out: newBuilder(), items: -1, blank: -1} }

// Princ returns the text that PRIN1 prints.
//
//telos:busy
func Princ(v Value) string {
	switch {
	case isString(v):
		return textOf(v)
	case IsSymbol(v):
		return SymbolOf(v).Name
	}
	p := newPrinter()
	p.print(v)
	return p.out.text()
}

func readableText(v Value) string {
	p := newPrinter()
	p.readably = true
	p.print(v)
	return p.out.text()
}

// Show returns the text that PRIN2 prints, cut short for a message.
func Show(v Value) string {
	p := newPrinter()
	p.readably, p.items = true, showItems
	if inIdea {
		p.ideaValue(v)
	} else {
		p.value(v)
	}
	return p.out.text()
}

// print writes v. Data with a cycle has its shared pairs labelled: #1=(A . #1#).
func (p *printer) print(v Value) {
	p.shared, p.labels = nil, 0
	if v.IsPair() && hasCycle(v) {
		p.shared = NewHashTable(false)
		p.findShared(v)
	}
	p.value(v)
}

func (p *printer) findShared(v Value) {
	for ; v.IsPair(); v = v.Cdr() {
		if p.shared.Get(v) != Nil {
			p.shared.Put(v, 0)
			return
		}
		p.shared.Put(v, T)
		p.findShared(v.Car())
	}
}

func (p *printer) isShared(pair Value) bool { return p.shared != nil && p.shared.Get(pair).IsInt() }

// label writes a shared pair's label, and reports whether that stands for it.
func (p *printer) label(pair Value) bool {
	n := p.shared.Get(pair).Int()
	p.out.put('#')
	if n != 0 {
		p.out.writeInteger(n, 1)
		p.out.put('#')
		return true
	}
	p.labels++
	p.shared.Put(pair, guest.Int(p.labels))
	p.out.writeInteger(p.labels, 1)
	p.out.put('=')
	return false
}

func (p *printer) value(v Value) {
	if !v.IsPair() {
		start := p.out.used
		p.atom(v)
		if p.items >= 0 && p.out.used > start+showBytes {
			p.cut(start + showBytes)
		}
		return
	}
	if p.isShared(v) && p.label(v) {
		return
	}
	p.out.put('(')
	for p.spend() {
		p.value(v.Car())
		if v = v.Cdr(); v == Nil {
			break
		}
		p.separate()
		if !v.IsPair() || p.isShared(v) {
			p.out.write(". ")
			p.value(v)
			break
		}
	}
	p.out.put(')')
}

// spend reports whether another item may be printed.
func (p *printer) spend() bool {
	if p.items == 0 {
		p.out.write("...")
		return false
	}
	if p.items > 0 {
		p.items--
	}
	return true
}

func (p *printer) cut(at int) {
	for at > 0 && continues(p.out.bytes[at]) {
		at--
	}
	p.out.used = at
	p.out.write("...")
}

func (p *printer) separate() {
	if p.file != nil && (lineLength > 0 || p.out.used > printerBuffer) {
		p.flush()
		p.blank = 0
	}
	p.out.put(' ')
}

// flush hands the text to the file. If it is an item of a list and does not fit
// on the line, the blank before it becomes a line end.
func (p *printer) flush() {
	if p.blank == 0 && lineLength > 0 && p.file.column+p.out.used > lineLength {
		p.out.bytes[0] = '\n'
	}
	p.file.write(p.out)
	p.out.used, p.blank = 0, -1
}

//telos:busy
func (p *printer) atom(v Value) {
	switch {
	case v.IsInt():
		p.out.writeInteger(v.Int(), 1)
	case isString(v) && p.readably:
		p.delimited(textOf(v), '"')
	case isString(v):
		p.out.write(textOf(v))
	case IsSymbol(v) && p.readably:
		p.symbol(SymbolOf(v).Name)
	case IsSymbol(v):
		p.out.write(SymbolOf(v).Name)
	case isFloat(v):
		p.out.writeFloat(floatOf(v), false)
	case guest.Is[Big](v):
		p.out.write(bigToDecimal(guest.As[Big](v)))
	default:
		p.out.write("#<" + describe(v) + ">")
	}
}

// symbol writes a name so that it reads back as the same symbol.
func (p *printer) symbol(name string) {
	guest.Charge(int64(len(name) / 4))
	misread := name == "" || name == "." || sexpr.Classify(name) != sexpr.Symbol || sexpr.IsLabel(name)
	if p.table != sexpr.Typed {
		for i := range len(name) {
			if misread && i == 0 || p.table.Special(name[i], i == 0) {
				p.out.put('%')
			}
			p.out.put(name[i])
		}
		return
	}
	for i := range len(name) {
		misread = misread || p.table.Special(name[i], i == 0)
	}
	if misread {
		p.delimited(name, '|')
	} else {
		p.out.write(name)
	}
}

func (p *printer) delimited(text string, delimiter byte) {
	p.out.put(delimiter)
	for i := range len(text) {
		if i&3 == 3 {
			guest.Poll()
		}
		c := text[i]
		if c == '\n' && delimiter == '"' && p.table == sexpr.Typed {
			p.out.write("\\n")
			continue
		}
		if c == delimiter || c == p.table.Escape() {
			p.out.put(p.table.Escape())
		}
		p.out.put(c)
	}
	p.out.put(delimiter)
}
