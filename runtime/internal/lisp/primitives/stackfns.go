package primitives

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// Interlisp's stack functions, over the same frames. A stack pointer is a
// descriptor. Here a negative count follows control links.

// stackPosition finds one of Interlisp's positions, and releases a pointer if flag is not NIL.
func stackPosition(primitive string, pos, flag Value) *frames.Descriptor {
	for {
		var d *frames.Descriptor
		switch {
		case guest.Is[*frames.Descriptor](pos) && flag != Nil:
			return frames.PositionFor(primitive, object.List1(pos))
		case guest.Is[*frames.Descriptor](pos):
			return frames.PositionFor(primitive, pos)
		case pos == Nil:
			return frames.OwnFrame(primitive)
		case pos == T:
			d = outermostFrame()
		case pos.IsInt():
			return frames.PositionFor(primitive, guest.Int(-pos.Int()))
		default:
			d = frames.FindFrame(stack.Caller, pos, 1, false)
		}
		if d != nil {
			return d
		}
		pos = eval.Raise("NO-FRAME", "no such frame", pos)
	}
}

// stackFrame is stackPosition, where a descriptor of no frame will not do.
func stackFrame(primitive string, pos, flag Value) *frames.Descriptor {
	for {
		if d := stackPosition(primitive, pos, flag); d.Top != 0 {
			return d
		}
		pos = eval.Raise("NO-FRAME", "no such frame", pos)
	}
}

func outermostFrame() *frames.Descriptor {
	last := new(frames.Descriptor)
	for d := frames.FindFrame(stack.Caller, Unbound, 1, false); d != nil; d = frames.FindFrame(d.Base.Link(), Unbound, 1, false) {
		last = d
	}
	return last
}

// PointerTo returns a stack pointer to d, which is old if that is one; NIL if d is nil.
func PointerTo(d *frames.Descriptor, old Value) Value {
	switch {
	case d == nil && guest.Is[*frames.Descriptor](old):
		guest.As[*frames.Descriptor](old).Release()
		return Nil
	case d == nil:
		return Nil
	case guest.Is[*frames.Descriptor](old):
		guest.As[*frames.Descriptor](old).Assign(d.Retained())
		return old
	}
	return guest.Box(d.Retained().Copy())
}

func countArgument(n Value) int64 {
	if n == Nil {
		return -1
	}
	return data.SmallArgument(n)
}

//telos:section Interlisp's stack functions

// Stkpos returns a pointer to the frame that is number `n` with `name`, counted from `pos`, or NIL. A
// pointer given as `old` is reused.
//
//telos:builtin STKPOS
//telos:parameters name &optional n pos old
//telos:raises NO-FRAME RELEASED
//telos:calls
func Stkpos(name, n, pos, old Value) Value {
	count := countArgument(n)
	guest.Spill()
	from := stackPosition("STKPOS", pos, Nil)
	return PointerTo(frames.FindFrame(from.Top, name, max(count, -count, 1), count > 0), old)
}

func nthFrom(primitive string, count int64, pos Value) *frames.Descriptor {
	from := stackFrame(primitive, pos, Nil)
	if count == 0 {
		return from
	}
	return frames.FindFrame(from.Base.Link(), Unbound, max(count, -count), count > 0)
}

// Stknth returns a pointer to the frame `n` links back from `pos`, or NIL. A negative `n` follows
// control links.
//
//telos:builtin STKNTH
//telos:parameters &optional n pos old
//telos:raises NO-FRAME RELEASED
//telos:calls
func Stknth(n, pos, old Value) Value {
	count := countArgument(n)
	if count == 0 && pos == Nil {
		return eval.Raise("NO-FRAME", "STKNTH cannot give a pointer to its own frame", Unbound)
	}
	guest.Spill()
	return PointerTo(nthFrom("STKNTH", count, pos), old)
}

// Stkname returns the name of the frame at `pos`.
//
//telos:builtin STKNAME
//telos:parameters &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Stkname(pos Value) Value {
	guest.Spill()
	return stackPosition("STKNAME", pos, Nil).Name()
}

// Stknthname returns the name of the frame `n` links back from `pos`, or NIL.
//
//telos:builtin STKNTHNAME
//telos:parameters &optional n pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Stknthname(n, pos Value) Value {
	count := countArgument(n)
	guest.Spill()
	if d := nthFrom("STKNTHNAME", count, pos); d != nil {
		return d.Name()
	}
	return Nil
}

// Stackp returns `x` if it is a stack pointer, which is to say a descriptor, and otherwise NIL.
//
//telos:builtin STACKP
//telos:parameters x
func Stackp(v Value) Value {
	if guest.Is[*frames.Descriptor](v) {
		return v
	}
	return Nil
}

// Relstk releases `pointer`, and returns it. It ignores anything else.
//
//telos:builtin RELSTK
//telos:parameters pointer
func Relstk(v Value) Value {
	if guest.Is[*frames.Descriptor](v) {
		guest.As[*frames.Descriptor](v).Completed().Release()
	}
	return v
}

// Relstkp is true of a stack pointer that has been released.
//
//telos:builtin RELSTKP
//telos:parameters x
func Relstkp(v Value) bool {
	return guest.Is[*frames.Descriptor](v) && guest.As[*frames.Descriptor](v).Completed().Released
}

// SameFrame is EQP of two stack pointers.
func SameFrame(a, b Value) bool {
	if !guest.Is[*frames.Descriptor](a) || !guest.Is[*frames.Descriptor](b) {
		return false
	}
	x, y := guest.As[*frames.Descriptor](a).Completed(), guest.As[*frames.Descriptor](b).Completed()
	return !x.Released && !y.Released && x.Base != 0 && y.Base != 0 && x.Root() == y.Root()
}

// Evalv returns the value of a variable as seen from `pos`, or `NOBIND`.
//
//telos:builtin EVALV
//telos:parameters symbol &optional pos
//telos:raises NO-FRAME RELEASED NOT-SYMBOL
//telos:calls
func Evalv(name, pos Value) Value {
	s := object.SymbolArgument(name)
	guest.Spill()
	return eval.ShowUnbound(frames.FindBinding(stackPosition("EVALV", pos, Nil).Retained().Top, s).Value)
}
