package primitives

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// What a program or the executive may ask about a frame.

//telos:section Interlisp's stack functions

// Stkargs lists the values of the variables of the frame at `pos`, from the outermost scope in.
//
//telos:builtin STKARGS
//telos:parameters &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Stkargs(pos Value) Value {
	guest.Spill()
	return variables(stackFrame("STKARGS", pos, Nil), false)
}

// Variables lists the names of the variables of the frame at `pos`, in the order of STKARGS.
//
//telos:builtin VARIABLES
//telos:parameters &optional pos
//telos:raises NO-FRAME RELEASED
//telos:calls
func Variables(pos Value) Value {
	guest.Spill()
	return variables(stackFrame("VARIABLES", pos, Nil), true)
}

// variables leaves out those that macros made.
func variables(d *frames.Descriptor, names bool) Value {
	frames.WriteOwnersBack()
	result := Nil
	for b := env(d); b != nil; b = b.Parent {
		own := Nil
		for v := b.Scope.First; v != nil; v = v.Next {
			if !v.Shown() || !v.Symbol.Interned || b.Scope.Function.Is(lispcode.Nospread) && b.Parent == nil && v.Index == 1 {
				continue
			}
			own = guest.Cons(eval.ShowUnbound(b.Get(v.Index)), own)
			if names {
				own.SetCar(guest.Box(v.Symbol))
			}
		}
		for ; own.IsPair(); own = own.Cdr() {
			result = guest.Cons(own.Car(), result)
		}
	}
	return result
}

// Revealed is for a break. It returns ed, or if that is a frame of a lexical file, a
// frame on top of it which shares its variables and lets them be found by name.
//
//telos:builtin %REVEALED
//telos:calls
func Revealed(ed Value) Value {
	guest.Spill()
	d := frames.Position(ed)
	if b := env(d); b == nil || !b.Scope.Function.Lexical {
		return ed
	}
	frames.WriteOwnersBack()
	scope, cells := frames.PrimitiveScope(object.SymEnveval), Nil
	for b := env(d); b != nil; b = b.Parent {
		for v := b.Scope.First; v != nil; v = v.Next {
			if scope.Find(v.Symbol) == nil {
				scope.Add(v.Symbol, 0)
				cells = guest.Cons(guest.Box(b.Cell(v.Index)), cells)
			}
		}
	}
	shared := frames.NewBasic(scope, nil)
	for i := scope.Count - 1; i >= 0; i-- {
		shared.Slots[i], cells = cells.Car(), cells.Cdr()
	}
	f := stack.NewFrame(d.Top, guest.Box(shared), frames.Halt)
	return guest.Box(&frames.Descriptor{Top: f, Base: f})
}

// UserFrame is (%USER-FRAME n ed), for the executive: the nth of the user's
// frames, counting from ed or from here, or NIL.
//
//telos:builtin %USER-FRAME
//telos:calls
func UserFrame(n, ed Value) Value {
	count := data.SmallArgument(n)
	guest.Spill()
	from := stack.Caller
	if ed != Nil {
		from = frames.Position(ed).Top
	}
	return PointerTo(frames.FindFrameFor(false, from, Unbound, count, false), Nil)
}

// FramePlace gives (file line column) of a frame's pending call, or NIL.
//
//telos:builtin %FRAME-PLACE
//telos:calls
func FramePlace(ed Value) Value {
	d := frames.DescriptorArgument(ed)
	for f := d.Top; f != 0 && f != d.Base.Link(); f = f.Link() {
		at := uint32(0)
		if frames.IsCompiled(f) {
			at = f.Position()
		} else if mark := f.Mark(); guest.Is[*frames.Visit](mark) {
			at = guest.As[*frames.Visit](mark).Node.Position
		}
		if at != 0 && eval.FrameName(frames.FunctionOf(f)) != "" {
			line, column := int64(at>>abi.ColumnBits), int64(at&(1<<abi.ColumnBits-1))
			return object.List3(data.NewString(frames.FunctionOf(f).Source.Name), guest.Int(line), guest.Int(column))
		}
	}
	return Nil
}

// CallOf gives, for a frame of a named function, a list: whether the name has been
// defined anew since, the name, and the present values of the arguments. Otherwise it gives NIL.
//
//telos:builtin %CALL-OF
//telos:calls
func CallOf(ed Value) Value {
	guest.Spill()
	d := frames.Position(ed)
	if d.Base == 0 {
		return Nil
	}
	root := d.Root()
	f := root.Scope.Function
	if f.Kind != object.KindLambda || f.Is(lispcode.Form) || !guest.Is[*object.Symbol](f.Name) || object.SymbolOf(f.Name).Definitions == 0 {
		return Nil
	}
	frames.WriteOwnersBack()
	arguments := Nil
	if f.Is(lispcode.Nospread) {
		arguments = root.Get(1)
	} else if f.Is(lispcode.Rest) {
		arguments = root.Get(f.Required)
	}
	guest.Charge(int64(f.Required))
	for i := f.Required - 1; i >= 0; i-- {
		arguments = guest.Cons(root.Get(i), arguments)
	}
	return guest.Cons(object.Bool(object.SymbolOf(f.Name).Fn != f), guest.Cons(f.Name, arguments))
}
