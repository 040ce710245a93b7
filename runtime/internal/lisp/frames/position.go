package frames

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// AccessLink returns the frame in which the search for a variable goes on after f. That
// is its control link, unless it is marked with a Link.
func AccessLink(f stack.Frame) stack.Frame {
	if mark := f.Mark(); guest.Is[*Link](mark) {
		return guest.As[*Link](mark).Access
	}
	return f.Link()
}

// EnvOf returns f's innermost basic frame, or nil if it has none.
func EnvOf(f stack.Frame) *Basic {
	switch mark := f.Mark(); {
	case guest.Is[*Basic](mark):
		return guest.As[*Basic](mark)
	case guest.Is[*Visit](mark):
		return guest.As[*Visit](mark).Env
	}
	return nil
}

// RootOf returns the basic frame of the activation that f, which is promoted, is part of.
func RootOf(f stack.Frame) *Basic { return EnvOf(f).Root }

// FunctionOf returns the function whose frame f is, or nil for one of the core's own.
func FunctionOf(f stack.Frame) *object.Function {
	if IsCompiled(f) {
		return ScopeOf(f.Scope()).Function
	}
	if env := EnvOf(f); env != nil {
		return env.Scope.Function
	}
	return nil
}

// IsBase reports whether f is the lowest frame of an activation.
func IsBase(f stack.Frame) bool {
	mark := f.Mark()
	return IsCompiled(f) || guest.Is[*Basic](mark) && guest.As[*Basic](mark).Parent == nil
}

// BaseOf returns the lowest frame of the activation that f is part of.
func BaseOf(f stack.Frame) stack.Frame {
	for !IsBase(f) {
		f = f.Link()
	}
	return f
}

// PrimitiveCaller returns the frame that awaits the running primitive's value. Those
// of the primitive's own Go functions, which any safe point may have spilled, have no mark.
func PrimitiveCaller() stack.Frame {
	f := stack.Caller
	for f != 0 && f.Mark() == 0 && !IsCompiled(f) {
		f = f.Link()
	}
	return f
}

// seesLibrary reports whether the code that is asking is the library's.
func seesLibrary() bool {
	for f := stack.Caller; f != 0; f = f.Link() {
		if fn := FunctionOf(f); fn != nil {
			return fn.Is(lispcode.Library) && fn != ErrorsetScope.Function
		}
	}
	return false
}

// hasName takes a name, a list of names, or Unbound for any.
func hasName(f *object.Function, names Value) bool {
	return names == Unbound || names == f.Name || data.Memb(f.Name, names) != Nil
}

// FindFrame returns the nth activation with one of the names, from a frame on
// along control or access links, or nil. Code run by EVAL continues its caller's.
func FindFrame(from stack.Frame, names Value, n int64, access bool) *Descriptor {
	return FindFrameFor(seesLibrary(), from, names, n, access)
}

// FindFrameFor is FindFrame, told whether the library's activations count.
func FindFrameFor(library bool, from stack.Frame, names Value, n int64, access bool) *Descriptor {
	top := stack.Frame(0)
	for f := from; f != 0; {
		if fn := FunctionOf(f); fn != nil {
			if !fn.Is(lispcode.Library) { // compiled, the library's functions may have no frames
				guest.Charge(1)
			}
			start := f
			f = BaseOf(f)
			switch {
			case fn == ErrorsetScope.Function:
				if names != Unbound && hasName(fn, names) {
					if n--; n == 0 {
						return &Descriptor{Top: start, Base: f}
					}
				}
			case library || !fn.Is(lispcode.Library):
				if top == 0 {
					top = start
				}
				if !fn.Is(lispcode.Inner) {
					if hasName(fn, names) {
						if n--; n == 0 {
							return &Descriptor{Top: top, Base: f}
						}
					}
					top = 0
				}
			}
		}
		if access {
			f = AccessLink(f)
		} else {
			f = f.Link()
		}
	}
	return nil
}

// PrimitiveScope returns a scope with no variables, for a frame that a built-in makes.
func PrimitiveScope(name Value) *object.Scope {
	return object.NewScope(&object.Function{Entry: object.CallUndefined, Kind: object.KindBuiltin, Name: name, Definition: Nil}, nil)
}

// OwnFrame makes the running primitive's own frame, which exists only if a position names it.
func OwnFrame(primitive string) *Descriptor {
	scope := PrimitiveScope(object.FindSymbol(primitive).Value())
	f := stack.NewFrame(PrimitiveCaller(), guest.Box(NewBasic(scope, nil)), LeaveFunction)
	return &Descriptor{Top: f, Base: f}
}

// The functions below are called just after a spill, and look from stack.Caller.
// What they return may be the program's own descriptor, so it is not to be changed.

// Position is PositionFor on behalf of ENVIRON.
func Position(pos Value) *Descriptor { return PositionFor("ENVIRON", pos) }

// PositionFor finds one of Bobrow and Wegbreit's positions, or raises an error. Position 0 is the frame of the named primitive.
func PositionFor(primitive string, pos Value) *Descriptor {
	for {
		var d *Descriptor
		switch {
		case guest.Is[*Descriptor](pos):
			if d = guest.As[*Descriptor](pos).Completed(); d.Released {
				pos = object.Raise("RELEASED", "released descriptor", pos)
				continue
			}
			return d.Current()
		case pos == Nil:
			return new(Descriptor)
		case pos == guest.Int(0):
			return OwnFrame(primitive)
		case pos.IsInt():
			d = FindFrame(stack.Caller, Unbound, max(pos.Int(), -pos.Int()), pos.Int() < 0)
		case object.IsSymbol(pos):
			d = FindFrame(stack.Caller, pos, 1, false)
		case guest.Is[*Descriptor](object.Car(pos)) && object.Cdr(pos) == Nil:
			d = PositionFor(primitive, pos.Car()).Copy()
			guest.As[*Descriptor](pos.Car()).Release()
		case pos.IsPair() && object.IsSymbol(pos.Car()) && object.Cadr(pos).IsInt():
			n := object.Cadr(pos).Int()
			d = FindFrame(stack.Caller, pos.Car(), max(n, -n), n < 0)
		default:
			pos = object.Raise("NO-FRAME", "not a position", pos)
			continue
		}
		if d != nil {
			return d
		}
		pos = object.Raise("NO-FRAME", "no such frame", pos)
	}
}

// FramePosition is PositionFor, where NIL will not do.
func FramePosition(primitive string, pos Value) *Descriptor {
	for {
		if d := PositionFor(primitive, pos); d.Top != 0 {
			return d
		}
		pos = object.Raise("NO-FRAME", "no such frame", pos)
	}
}

// Interruption marks the frame under a handler, a break or a scheduler.
const Interruption = Unbound

// ErrorsetScope is the scope of every ERRORSET's frame.
var ErrorsetScope *object.Scope

// The interpreter keeps what it has computed so far in locals and in lists that
// it never changes, so any of its frames can be entered again. An activation is
// several native frames: one for each scope, marked with its basic frame, and on
// top one for the pending call, marked with a Visit.

// A Visit marks the frame in which the interpreter waits for a call.
type Visit struct {
	Node *object.Node
	Env  *Basic
}

// NoteReturn records, in the header's spare word, that the call has returned, and reports whether it had before.
//
//telos:inline
func (v *Visit) NoteReturn() bool {
	at := uint32(guest.RefOf(v)) + abi.AuxOffset
	before := guest.Load32(at)
	guest.Store32(at, 1)
	return before != 0
}

// A Link marks a frame from which the search for variables goes elsewhere. The
// one that FUNCTION makes serves every call of its funarg.
type Link struct {
	Access stack.Frame
	Fn     Value // as the funarg has it
	Callee Value // fn, or its closure
}

// CallerIsInterlisp gives the dialect of the nearest function of the user's.
func CallerIsInterlisp() bool {
	if object.AnyTyped != object.AnyInterlisp {
		return object.AnyInterlisp
	}
	guest.Spill()
	for f := stack.Caller; f != 0; f = f.Link() {
		if fn := FunctionOf(f); fn != nil && !fn.Is(lispcode.Library) && fn.Kind == object.KindLambda {
			return fn.Is(lispcode.Interlisp)
		}
	}
	return false
}
