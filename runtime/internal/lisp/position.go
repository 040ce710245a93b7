package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

// A frame's access link is its control link, unless it is marked with a Link.

// A Descriptor is an environment descriptor, or a position that has been found.
// For the position NIL its frames are 0.
type Descriptor struct {
	top       stack.Frame // the continuation point
	base      stack.Frame // the activation's lowest frame, whose links are the activation's
	link      *Link       // of the funarg that it was made for
	generator *Cell       // see passControl
	discards  uint32      // when it was made; see canPassAtOnce
	released  bool
	awaiting  bool // it is a generator's consumer, whose frames may still be native
	lasting   bool // it is one whose frames must outlast the next PRODUCE; see keeps
	live      bool // it follows the activation's latest call; see CONTROLNTH
}

func accessLink(f stack.Frame) stack.Frame {
	if mark := f.Mark(); guest.Is[*Link](mark) {
		return guest.As[*Link](mark).access
	}
	return f.Link()
}

// envOf returns f's innermost basic frame, or nil if it has none.
func envOf(f stack.Frame) *Basic {
	switch mark := f.Mark(); {
	case guest.Is[*Basic](mark):
		return guest.As[*Basic](mark)
	case guest.Is[*Visit](mark):
		return guest.As[*Visit](mark).env
	}
	return nil
}

// rootOf takes a Lisp frame that is held.
func rootOf(f stack.Frame) *Basic { return envOf(f).root }

// functionOf returns the function whose frame f is, or nil for one of the core's own.
func functionOf(f stack.Frame) *Function {
	if isCompiled(f) {
		return scopeOf(f.Scope()).function
	}
	if env := envOf(f); env != nil {
		return env.scope.function
	}
	return nil
}

// isBase reports whether f is the lowest frame of an activation.
func isBase(f stack.Frame) bool {
	mark := f.Mark()
	return isCompiled(f) || guest.Is[*Basic](mark) && guest.As[*Basic](mark).parent == nil
}

func baseOf(f stack.Frame) stack.Frame {
	for !isBase(f) {
		f = f.Link()
	}
	return f
}

// primitiveCaller returns the frame that awaits the running primitive's value. Those
// of the primitive's own Go functions, which any safe point may have spilled, have no mark.
func primitiveCaller() stack.Frame {
	f := stack.Caller
	for f != 0 && f.Mark() == 0 && !isCompiled(f) {
		f = f.Link()
	}
	return f
}

// seesLibrary reports whether the code that is asking is the library's.
func seesLibrary() bool {
	for f := stack.Caller; f != 0; f = f.Link() {
		if fn := functionOf(f); fn != nil {
			return fn.is(lispcode.Library) && fn != errorsetScope.function
		}
	}
	return false
}

// hasName takes a name, a list of names, or Unbound for any.
func (f *Function) hasName(names Value) bool {
	return names == Unbound || names == f.name || Memb(f.name, names) != Nil
}

// findFrame returns the nth activation with one of the names, from a frame on
// along control or access links, or nil. Code run by EVAL continues its caller's.
func findFrame(from stack.Frame, names Value, n int64, access bool) *Descriptor {
	return findFrameFor(seesLibrary(), from, names, n, access)
}

func findFrameFor(library bool, from stack.Frame, names Value, n int64, access bool) *Descriptor {
	top := stack.Frame(0)
	for f := from; f != 0; {
		if fn := functionOf(f); fn != nil {
			guest.Charge(1)
			start := f
			f = baseOf(f)
			switch {
			case fn == errorsetScope.function:
				if names != Unbound && fn.hasName(names) {
					if n--; n == 0 {
						return &Descriptor{top: start, base: f}
					}
				}
			case library || !fn.is(lispcode.Library):
				if top == 0 {
					top = start
				}
				if !fn.is(lispcode.Inner) {
					if fn.hasName(names) {
						if n--; n == 0 {
							return &Descriptor{top: top, base: f}
						}
					}
					top = 0
				}
			}
		}
		if access {
			f = accessLink(f)
		} else {
			f = f.Link()
		}
	}
	return nil
}

// A primitive's own frame is made only if a position names it.
func primitiveScope(name Value) *Scope {
	return newScope(&Function{Entry: callUndefined, kind: kindBuiltin, name: name, definition: Nil}, nil)
}

func ownFrame(primitive string) *Descriptor {
	scope := primitiveScope(findSymbol(primitive).Value())
	f := stack.NewFrame(primitiveCaller(), guest.Box(newBasic(scope, nil)), LeaveFunction)
	return &Descriptor{top: f, base: f}
}

// The functions below are called just after a spill, and look from stack.Caller.
// What they return may be the program's own descriptor, so it is not to be changed.

// position finds any of Bobrow and Wegbreit's positions but 0.
func position(pos Value) *Descriptor { return positionFor("ENVIRON", pos) }

func positionFor(primitive string, pos Value) *Descriptor {
	for {
		var d *Descriptor
		switch {
		case guest.Is[*Descriptor](pos):
			if d = guest.As[*Descriptor](pos); d.released {
				pos = Raise("RELEASED", "released descriptor", pos)
				continue
			}
			return d.settled().current()
		case pos == Nil:
			return new(Descriptor)
		case pos == guest.Int(0):
			return ownFrame(primitive)
		case pos.IsInt():
			d = findFrame(stack.Caller, Unbound, max(pos.Int(), -pos.Int()), pos.Int() < 0)
		case IsSymbol(pos):
			d = findFrame(stack.Caller, pos, 1, false)
		case guest.Is[*Descriptor](car(pos)) && cdr(pos) == Nil:
			d = positionFor(primitive, pos.Car()).copy()
			guest.As[*Descriptor](pos.Car()).release()
		case pos.IsPair() && IsSymbol(pos.Car()) && cadr(pos).IsInt():
			n := cadr(pos).Int()
			d = findFrame(stack.Caller, pos.Car(), max(n, -n), n < 0)
		default:
			pos = Raise("NO-FRAME", "not a position", pos)
			continue
		}
		if d != nil {
			return d
		}
		pos = Raise("NO-FRAME", "no such frame", pos)
	}
}

// framePosition is positionFor, where NIL will not do.
func framePosition(primitive string, pos Value) *Descriptor {
	for {
		if d := positionFor(primitive, pos); d.top != 0 {
			return d
		}
		pos = Raise("NO-FRAME", "no such frame", pos)
	}
}

func (d *Descriptor) copy() *Descriptor { return &Descriptor{top: d.top, base: d.base} }

func (d *Descriptor) assign(from *Descriptor) {
	d.top, d.base, d.link, d.generator, d.released, d.live, d.awaiting = from.top, from.base, nil, nil, false, false, false
}

func (d *Descriptor) release() {
	d.top, d.base, d.link, d.generator, d.released, d.awaiting = 0, 0, nil, nil, true, false
}

// kept makes a position fit to outlast the primitive that found it.
func (d *Descriptor) kept() *Descriptor {
	keep(d.top)
	return d
}

func (d *Descriptor) root() *Basic { return rootOf(d.kept().base) }

// continueCaller points d at the Lisp frame that the running action would return to.
func (d *Descriptor) continueCaller() { d.continueFrom(stack.Caller) }

func (d *Descriptor) continueFrom(f stack.Frame) {
	d.discards = discards
	for f != 0 && !isCompiled(f) && envOf(f) == nil {
		f = f.Link()
	}
	hold(f)
	d.top, d.base, d.link, d.generator, d.released, d.live = f, 0, nil, nil, false, false
	if f != 0 {
		d.base = baseOf(f)
	}
}
