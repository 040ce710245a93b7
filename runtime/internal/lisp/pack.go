package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
)

// Every run loads the base image, and most of the library is macros that a
// program runs a few times or never. So the image holds a function's nodes as a
// few bytes each, and they are unpacked at its first call.
//
//	function   scope node
//	scope      count (symbol flags [lender's variable])…
//	node       kind (operands of its kind) row [scope [labels] row]
//	row        node… endOfRow
//	variable   depth index
//
// A number takes seven bits to a byte, and any other value is an index into packedValues.

const endOfRow = 0xFF

var (
	packedCode   string
	packedValues []Value
)

type packer struct {
	out    *builder
	values Value // the latest first
}

// pack makes each of a list of functions, and those inside it, forget its text.
func pack(functions Value) {
	p := &packer{out: newBuilder(), values: Nil}
	p.out.put(0) // so that no offset is 0
	for ; functions.IsPair(); functions = functions.Cdr() {
		f := guest.As[*Function](functions.Car())
		f.packedAt = int32(p.out.used)
		p.function(f)
	}
	packedCode, packedValues = p.out.text(), make([]Value, length(p.values))
	for i := len(packedValues) - 1; i >= 0; i-- {
		packedValues[i], p.values = p.values.Car(), p.values.Cdr()
	}
}

func (p *packer) number(n int32) {
	for ; n >= 0x80; n >>= 7 {
		p.out.put(byte(n) | 0x80)
	}
	p.out.put(byte(n))
}

func (p *packer) value(v Value) {
	if Memb(v, p.values) == Nil {
		p.values = guest.Cons(v, p.values)
	}
	p.number(length(Memb(v, p.values)) - 1)
}

func (p *packer) function(f *Function) {
	p.scope(f.scope)
	p.row(f.body)
	f.forgetText()
}

// forgetText leaves only what ARGLIST needs.
func (f *Function) forgetText() {
	f.scope, f.body = nil, nil
	if car(f.definition) == symMacro {
		f.definition = Nil
	} else {
		f.definition = list2(symLambda, cadr(f.definition))
	}
}

func (p *packer) scope(s *Scope) {
	p.number(s.count)
	for v := s.first; v != nil; v = v.next {
		p.value(guest.Box(v.symbol))
		if p.number(int32(v.flags)); v.flags&lispcode.Borrowed != 0 {
			p.variable(v.lender)
		}
	}
}

func (p *packer) variable(v *Variable) {
	p.number(v.scope.Depth)
	p.number(v.index)
}

func (p *packer) row(n *Node) {
	for ; n != nil; n = n.next {
		p.out.put(n.kind)
		switch n.kind {
		case lispcode.Const, lispcode.Call:
			p.value(n.value)
		case lispcode.Free, lispcode.SetFree:
			guest.As[*Symbol](n.value).makeSpecial() // now, so that no batch is discarded for it
			p.value(n.value)
		case lispcode.Local, lispcode.SetLocal:
			p.variable(n.variable)
		case lispcode.Label:
			p.number(n.index)
		case lispcode.Go:
			p.number(guest.As[*Transfer](n.value).Depth)
			p.number(guest.As[*Transfer](n.value).Label)
		case lispcode.Return:
			p.number(n.scope.Depth)
		case lispcode.Builtin, lispcode.Known:
			p.value(guest.Box(n.function))
		case lispcode.Closure:
			p.value(guest.Box(n.function))
			p.function(n.function)
		}
		if hasOperands(n.kind) {
			p.row(n.first)
		}
		if n.kind == lispcode.Let || n.kind == lispcode.Prog {
			p.scope(n.scope)
			p.number(length(n.scope.labels))
			p.row(n.body)
		}
	}
	p.out.put(endOfRow)
}

func hasOperands(kind uint8) bool {
	const leaves = 1<<lispcode.Const | 1<<lispcode.Local | 1<<lispcode.Free | 1<<lispcode.Label | 1<<lispcode.Go | 1<<lispcode.Closure
	return uint32(leaves)>>kind&1 == 0
}

type unpacker struct{ at int32 }

func (f *Function) unpack() { (&unpacker{at: f.packedAt}).function(f, nil) }

//telos:noinline
func (u *unpacker) number() int32 {
	n := int32(0)
	for shift := uint32(0); ; shift += 7 {
		c := packedCode[u.at]
		u.at++
		if n |= int32(c&0x7F) << shift; c < 0x80 {
			return n
		}
	}
}

func (u *unpacker) value() Value { return packedValues[u.number()] }

// function takes the scope in which f's text stands, if that is in another function.
func (u *unpacker) function(f *Function, maker *Scope) {
	scope := u.scope(newScope(f, nil), maker)
	body := u.row(scope)
	f.scope, f.body = scope, body
}

func (u *unpacker) scope(s, maker *Scope) *Scope {
	for range u.number() {
		v := s.add(guest.As[*Symbol](u.value()), 0)
		if v.flags = uint32(u.number()); v.flags&lispcode.Borrowed != 0 {
			v.lender = u.variable(maker)
		}
	}
	return s
}

func (u *unpacker) enclosing(s *Scope) *Scope {
	for depth := u.number(); s.Depth > depth; {
		s = s.parent
	}
	return s
}

func (u *unpacker) variable(s *Scope) *Variable {
	v := u.enclosing(s).first
	for range u.number() {
		v = v.next
	}
	return v
}

// label relies on each having its index as its tag.
func (u *unpacker) label(s *Scope) *Node { return s.label(guest.Int(int64(u.number()))) }

func (u *unpacker) row(s *Scope) *Node {
	var first, last *Node
	for packedCode[u.at] != endOfRow {
		n := u.node(s)
		if last == nil {
			first = n
		} else {
			last.next = n
		}
		last = n
	}
	u.at++
	return first
}

func (u *unpacker) node(s *Scope) *Node {
	kind := uint8(u.number())
	if kind == lispcode.Label {
		return u.label(s)
	}
	n := &Node{kind: kind}
	switch kind {
	case lispcode.Const, lispcode.Call, lispcode.Free, lispcode.SetFree:
		n.value = u.value()
	case lispcode.Local, lispcode.SetLocal:
		n.variable = u.variable(s)
		if n.value = guest.Box(n.variable.symbol); kind == lispcode.SetLocal {
			n.variable.noteAssigned()
		}
	case lispcode.Go:
		prog := u.enclosing(s)
		n.value = goTransfer(prog, u.label(prog))
	case lispcode.Return:
		n.scope = u.enclosing(s)
	case lispcode.Builtin, lispcode.Known:
		n.function = guest.As[*Function](u.value())
	case lispcode.Closure:
		n.function = guest.As[*Function](u.value())
		u.function(n.function, s)
	}
	if hasOperands(kind) {
		n.first = u.row(s)
	}
	if kind == lispcode.Let || kind == lispcode.Prog {
		n.scope = u.scope(newScope(s.function, s), nil)
		n.scope.isProg = kind == lispcode.Prog
		for i := range u.number() {
			label := &Node{kind: lispcode.Label, index: i, value: guest.Int(int64(i))}
			n.scope.labels = guest.Cons(guest.Box(label), n.scope.labels)
		}
		n.body = u.row(n.scope)
	}
	return n
}
