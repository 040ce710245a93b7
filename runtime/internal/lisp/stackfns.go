package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/stack"
)

// Interlisp's stack functions, over the same frames. A stack pointer is a
// descriptor. Here a negative count follows control links.

// stackPosition finds one of Interlisp's positions, and releases a pointer if flag is not NIL.
func stackPosition(primitive string, pos, flag Value) *Descriptor {
	for {
		var d *Descriptor
		switch {
		case guest.Is[*Descriptor](pos) && flag != Nil:
			return positionFor(primitive, list1(pos))
		case guest.Is[*Descriptor](pos):
			return positionFor(primitive, pos)
		case pos == Nil:
			return ownFrame(primitive)
		case pos == T:
			d = outermostFrame()
		case pos.IsInt():
			return positionFor(primitive, guest.Int(-pos.Int()))
		default:
			d = findFrame(stack.Caller, pos, 1, false)
		}
		if d != nil {
			return d
		}
		pos = Raise("NO-FRAME", "no such frame", pos)
	}
}

// stackFrame is stackPosition, where a descriptor of no frame will not do.
func stackFrame(primitive string, pos, flag Value) *Descriptor {
	for {
		if d := stackPosition(primitive, pos, flag); d.top != 0 {
			return d
		}
		pos = Raise("NO-FRAME", "no such frame", pos)
	}
}

func outermostFrame() *Descriptor {
	last := new(Descriptor)
	for d := findFrame(stack.Caller, Unbound, 1, false); d != nil; d = findFrame(d.base.Link(), Unbound, 1, false) {
		last = d
	}
	return last
}

// pointerTo returns a stack pointer to d, which is old if that is one; NIL if d is nil.
func pointerTo(d *Descriptor, old Value) Value {
	switch {
	case d == nil && guest.Is[*Descriptor](old):
		guest.As[*Descriptor](old).release()
		return Nil
	case d == nil:
		return Nil
	case guest.Is[*Descriptor](old):
		guest.As[*Descriptor](old).assign(d.kept())
		return old
	}
	return guest.Box(d.kept().copy())
}

func countArgument(n Value) int64 {
	if n == Nil {
		return -1
	}
	return smallArgument(n)
}

// Stkpos is STKPOS.
//
//telos:builtin STKPOS
//telos:calls
func Stkpos(name, n, pos, old Value) Value {
	count := countArgument(n)
	guest.Spill()
	from := stackPosition("STKPOS", pos, Nil)
	return pointerTo(findFrame(from.top, name, max(count, -count, 1), count > 0), old)
}

func nthFrom(primitive string, count int64, pos Value) *Descriptor {
	from := stackFrame(primitive, pos, Nil)
	if count == 0 {
		return from
	}
	return findFrame(from.base.Link(), Unbound, max(count, -count), count > 0)
}

// Stknth is STKNTH.
//
//telos:builtin STKNTH
//telos:calls
func Stknth(n, pos, old Value) Value {
	count := countArgument(n)
	if count == 0 && pos == Nil {
		return Raise("NO-FRAME", "STKNTH cannot give a pointer to its own frame", Unbound)
	}
	guest.Spill()
	return pointerTo(nthFrom("STKNTH", count, pos), old)
}

// Stkname is STKNAME.
//
//telos:builtin STKNAME
//telos:calls
func Stkname(pos Value) Value {
	guest.Spill()
	return stackPosition("STKNAME", pos, Nil).name()
}

// Stknthname is STKNTHNAME.
//
//telos:builtin STKNTHNAME
//telos:calls
func Stknthname(n, pos Value) Value {
	count := countArgument(n)
	guest.Spill()
	if d := nthFrom("STKNTHNAME", count, pos); d != nil {
		return d.name()
	}
	return Nil
}

// Stackp is STACKP.
//
//telos:builtin STACKP
func Stackp(v Value) Value {
	if guest.Is[*Descriptor](v) {
		return v
	}
	return Nil
}

// Relstk is RELSTK.
//
//telos:builtin RELSTK
func Relstk(v Value) Value {
	if guest.Is[*Descriptor](v) {
		guest.As[*Descriptor](v).settled().release()
	}
	return v
}

// Relstkp is RELSTKP.
//
//telos:builtin RELSTKP
func Relstkp(v Value) bool {
	return guest.Is[*Descriptor](v) && guest.As[*Descriptor](v).settled().released
}

// sameFrame is EQP of two stack pointers.
func sameFrame(a, b Value) bool {
	if !guest.Is[*Descriptor](a) || !guest.Is[*Descriptor](b) {
		return false
	}
	x, y := guest.As[*Descriptor](a).settled(), guest.As[*Descriptor](b).settled()
	return !x.released && !y.released && x.base != 0 && y.base != 0 && x.root() == y.root()
}

// Evalv is EVALV.
//
//telos:builtin EVALV
//telos:calls
func Evalv(name, pos Value) Value {
	s := symbolArgument(name)
	guest.Spill()
	return showUnbound(findBinding(stackPosition("EVALV", pos, Nil).kept().top, s).Value)
}
