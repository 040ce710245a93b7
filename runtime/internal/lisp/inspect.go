package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

// What a program or the executive may ask about a frame.

// Stkargs lists the values of a frame's variables, from the outermost scope in.
//
//telos:builtin STKARGS
//telos:calls
func Stkargs(pos Value) Value {
	guest.Spill()
	return stackFrame("STKARGS", pos, Nil).variables(false)
}

// Variables lists their names.
//
//telos:builtin VARIABLES
//telos:calls
func Variables(pos Value) Value {
	guest.Spill()
	return stackFrame("VARIABLES", pos, Nil).variables(true)
}

// variables leaves out those that macros made.
func (d *Descriptor) variables(names bool) Value {
	writeOwnersBack()
	result := Nil
	for b := d.env(); b != nil; b = b.parent {
		own := Nil
		for v := b.scope.first; v != nil; v = v.next {
			if !v.visible() || findSymbol(v.symbol.Name) != v.symbol || b.scope.function.is(lispcode.Nospread) && b.parent == nil && v.index == 1 {
				continue
			}
			if own = guest.Cons(showUnbound(b.get(v.index)), own); names {
				own.SetCar(guest.Box(v.symbol))
			}
		}
		for ; own.IsPair(); own = own.Cdr() {
			result = guest.Cons(own.Car(), result)
		}
	}
	return result
}

// UserFrame is (%USER-FRAME n ed), for the executive: the nth of the user's
// frames, counting from ed or from here, or NIL.
//
//telos:builtin %USER-FRAME
//telos:calls
func UserFrame(n, ed Value) Value {
	count := smallArgument(n)
	guest.Spill()
	from := stack.Caller
	if ed != Nil {
		from = position(ed).top
	}
	return pointerTo(findFrameFor(false, from, Unbound, count, false), Nil)
}

// FramePlace gives (file line column) of a frame's pending call, or NIL.
//
//telos:builtin %FRAME-PLACE
//telos:calls
func FramePlace(ed Value) Value {
	d := descriptorArgument(ed)
	for f := d.top; f != 0 && f != d.base.Link(); f = f.Link() {
		at := uint32(0)
		if isCompiled(f) {
			at = f.Position()
		} else if mark := f.Mark(); guest.Is[*Visit](mark) {
			at = guest.As[*Visit](mark).node.position
		}
		if at != 0 && functionOf(f).frameName() != "" {
			line, column := int64(at>>abi.ColumnBits), int64(at&(1<<abi.ColumnBits-1))
			return list3(NewString(functionOf(f).source.Name), guest.Int(line), guest.Int(column))
		}
	}
	return Nil
}
