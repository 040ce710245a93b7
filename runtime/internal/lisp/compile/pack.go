package compile

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/text"
)

// Every run loads the base image, and most of the library is macros that a
// program runs a few times or never. So the image holds a function's nodes as a
// few bytes each, and they are unpacked at its first call; but see ready.go.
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
	out    *text.Builder
	values Value // the latest first
}

// Pack replaces the tree and the text of each of a list of functions, and of those inside it, by packed code.
func Pack(functions Value) {
	p := &packer{out: text.NewBuilder(), values: Nil}
	p.out.Put(0) // so that no offset is 0
	for ; functions.IsPair(); functions = functions.Cdr() {
		f := guest.As[*object.Function](functions.Car())
		f.PackedAt = int32(p.out.Used)
		p.function(f)
	}
	packedCode, packedValues = p.out.Text(), make([]Value, object.Length(p.values))
	for i := len(packedValues) - 1; i >= 0; i-- {
		packedValues[i], p.values = p.values.Car(), p.values.Cdr()
	}
}

func (p *packer) number(n int32) {
	for ; n >= 0x80; n >>= 7 {
		p.out.Put(byte(n) | 0x80)
	}
	p.out.Put(byte(n))
}

func (p *packer) value(v Value) {
	if data.Memb(v, p.values) == Nil {
		p.values = guest.Cons(v, p.values)
	}
	p.number(object.Length(data.Memb(v, p.values)) - 1)
}

func (p *packer) function(f *object.Function) {
	p.scope(f.Scope)
	p.row(f.Body)
	forgetText(f)
}

// forgetText leaves only what ARGLIST needs.
func forgetText(f *object.Function) {
	f.Scope, f.Body = nil, nil
	if object.Car(f.Definition) == object.SymMacro {
		f.Definition = Nil
	} else {
		f.Definition = object.List2(object.SymLambda, object.Cadr(f.Definition))
	}
}

func (p *packer) scope(s *object.Scope) {
	p.number(s.Count)
	for v := s.First; v != nil; v = v.Next {
		p.value(guest.Box(v.Symbol))
		if p.number(int32(v.Flags)); v.Flags&lispcode.Borrowed != 0 {
			p.variable(v.Lender)
		}
	}
}

func (p *packer) variable(v *object.Variable) {
	p.number(v.Scope.Depth)
	p.number(v.Index)
}

func (p *packer) row(n *object.Node) {
	for ; n != nil; n = n.Next {
		p.out.Put(n.Kind)
		switch n.Kind {
		case lispcode.Const, lispcode.Call:
			p.value(n.Value)
		case lispcode.Free, lispcode.SetFree:
			frames.MakeSpecial(guest.As[*object.Symbol](n.Value)) // now, so that no batch is discarded for it
			p.value(n.Value)
		case lispcode.Local, lispcode.SetLocal:
			p.variable(n.Variable)
		case lispcode.Label, lispcode.Charge:
			p.number(n.Index)
		case lispcode.Go:
			p.number(guest.As[*object.Transfer](n.Value).Depth)
			p.number(guest.As[*object.Transfer](n.Value).Label)
			if guest.As[*object.Transfer](n.Value).From == nil {
				p.number(0)
			} else {
				p.number(1)
			}
		case lispcode.Return:
			p.number(n.Scope.Depth)
		case lispcode.Builtin, lispcode.Known:
			p.value(guest.Box(n.Function))
		case lispcode.Closure:
			p.value(guest.Box(n.Function))
			p.function(n.Function)
		}
		if hasOperands(n.Kind) {
			p.row(n.First)
		}
		if n.Kind == lispcode.Let || n.Kind == lispcode.Prog {
			p.scope(n.Scope)
			p.number(object.Length(n.Scope.Labels))
			p.row(n.Body)
		}
	}
	p.out.Put(endOfRow)
}

func hasOperands(kind uint8) bool {
	const leaves = 1<<lispcode.Const | 1<<lispcode.Local | 1<<lispcode.Free | 1<<lispcode.Label | 1<<lispcode.Go | 1<<lispcode.Closure
	return uint32(leaves)>>kind&1 == 0
}

type unpacker struct{ at int32 }

// Unpack gives a function of the library its tree. It uses no fuel, which is why the
// unpacker's recursion is unmetered, and its work is bounded by the library's size.
func Unpack(f *object.Function) { (&unpacker{at: f.PackedAt}).function(f, nil) }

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

// function unpacks f. If f is a closure, maker is the scope whose variables it borrows.
//
//telos:unmetered
func (u *unpacker) function(f *object.Function, maker *object.Scope) {
	scope := u.scope(object.NewScope(f, nil), maker)
	body := u.row(scope)
	f.Scope, f.Body = scope, body
}

func (u *unpacker) scope(s, maker *object.Scope) *object.Scope {
	for range u.number() {
		v := s.Add(guest.As[*object.Symbol](u.value()), 0)
		if v.Flags = uint32(u.number()); v.Flags&lispcode.Borrowed != 0 {
			v.Lender = u.variable(maker)
		}
	}
	return s
}

func (u *unpacker) enclosing(s *object.Scope) *object.Scope {
	for depth := u.number(); s.Depth > depth; {
		s = s.Parent
	}
	return s
}

func (u *unpacker) variable(s *object.Scope) *object.Variable {
	v := u.enclosing(s).First
	for range u.number() {
		v = v.Next
	}
	return v
}

// label reads a label of s. An unpacked label's tag is its index.
func (u *unpacker) label(s *object.Scope) *object.Node { return s.Label(guest.Int(int64(u.number()))) }

//telos:unmetered
func (u *unpacker) row(s *object.Scope) *object.Node {
	var first, last *object.Node
	for packedCode[u.at] != endOfRow {
		n := u.node(s)
		if last == nil {
			first = n
		} else {
			last.Next = n
		}
		last = n
	}
	u.at++
	return first
}

//telos:unmetered
func (u *unpacker) node(s *object.Scope) *object.Node {
	kind := uint8(u.number())
	if kind == lispcode.Label {
		return u.label(s)
	}
	n := &object.Node{Kind: kind}
	switch kind {
	case lispcode.Const, lispcode.Call, lispcode.Free, lispcode.SetFree:
		n.Value = u.value()
	case lispcode.Local, lispcode.SetLocal:
		n.Variable = u.variable(s)
		if n.Value = guest.Box(n.Variable.Symbol); kind == lispcode.SetLocal {
			n.Variable.NoteAssigned()
		}
	case lispcode.Go:
		prog := u.enclosing(s)
		label := u.label(prog)
		n.SetGo(prog, label, u.number() != 0)
	case lispcode.Charge:
		n.Index = u.number()
	case lispcode.Return:
		n.Scope = u.enclosing(s)
	case lispcode.Builtin, lispcode.Known:
		n.Function = guest.As[*object.Function](u.value())
	case lispcode.Closure:
		n.Function = guest.As[*object.Function](u.value())
		u.function(n.Function, s)
	}
	if hasOperands(kind) {
		n.First = u.row(s)
	}
	eval.Prepare(n)
	if kind == lispcode.Let || kind == lispcode.Prog {
		n.Scope = u.scope(object.NewScope(s.Function, s), nil)
		n.Scope.IsProg = kind == lispcode.Prog
		for i := range u.number() {
			label := &object.Node{Kind: lispcode.Label, Index: i, Value: guest.Int(int64(i))}
			n.Scope.Labels = guest.Cons(guest.Box(label), n.Scope.Labels)
		}
		n.Body = u.row(n.Scope)
	}
	return n
}
