package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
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

// stackLinks is linksFrom for Interlisp's arguments: apos cpos aflg cflg.
func stackLinks(primitive string, args Value) *Descriptor {
	links := new(Descriptor)
	links.top = stackLink(primitive, car(args))
	links.base = stackLink(primitive, cadr(args))
	if caddr(args) != Nil {
		Relstk(car(args))
	}
	if cadr(cddr(args)) != Nil {
		Relstk(cadr(args))
	}
	return links
}

func stackLink(primitive string, pos Value) stack.Frame {
	if pos == Nil {
		return primitiveCaller()
	}
	return stackPosition(primitive, pos, Nil).top
}

// InterlispEnveval is (ENVEVAL form apos cpos aflg cflg).
//
//telos:builtin INTERLISP:ENVEVAL
//telos:nospread
//telos:calls
func InterlispEnveval(args Value) Value { return stack.Then(interlispEnveval, args, Nil, Nil) }

func interlispEnveval(args, _, _ Value) Value {
	links := stackLinks("ENVEVAL", cdr(args))
	return evalBetween(links.top, links.base, car(args))
}

// InterlispEnvapply is (ENVAPPLY fn args apos cpos aflg cflg).
//
//telos:builtin INTERLISP:ENVAPPLY
//telos:nospread
//telos:calls
func InterlispEnvapply(args Value) Value { return stack.Then(interlispEnvapply, args, Nil, Nil) }

func interlispEnvapply(args, _, _ Value) Value {
	links := stackLinks("ENVAPPLY", cddr(args))
	return applyBetween(links.top, links.base, car(args), cadr(args))
}

// Stkeval is STKEVAL.
//
//telos:builtin STKEVAL
//telos:calls
func Stkeval(pos, form, flag Value) Value { return stack.Then(stkeval, pos, form, flag) }

func stkeval(pos, form, flag Value) Value {
	access := stackPosition("STKEVAL", pos, flag).top
	return evalBetween(access, primitiveCaller(), form)
}

// Stkapply is STKAPPLY.
//
//telos:builtin STKAPPLY
//telos:calls
func Stkapply(pos, fn, args, flag Value) Value {
	return stack.Then(stkapply, pos, guest.Cons(fn, args), flag)
}

func stkapply(pos, call, flag Value) Value {
	access := stackPosition("STKAPPLY", pos, flag).top
	return applyBetween(access, primitiveCaller(), call.Car(), call.Cdr())
}

func returningFrame(primitive string, pos, flag Value) *Descriptor {
	for pos == T {
		pos = Raise("NO-FRAME", "the top level cannot return", pos)
	}
	return stackFrame(primitive, pos, flag)
}

// InterlispRetfrom is (RETFROM pos value flag).
//
//telos:builtin INTERLISP:RETFROM
//telos:calls
func InterlispRetfrom(pos, v, flag Value) Value { return stack.Then(interlispRetfrom, pos, v, flag) }

func interlispRetfrom(pos, v, flag Value) Value {
	return returnFrom(frameValue(returningFrame("RETFROM", pos, flag).base), v, Nil)
}

// InterlispReteval is (RETEVAL pos form flag).
//
//telos:builtin INTERLISP:RETEVAL
//telos:calls
func InterlispReteval(pos, form, flag Value) Value {
	return stack.Then(interlispReteval, pos, form, flag)
}

func interlispReteval(pos, form, flag Value) Value {
	d := returningFrame("RETEVAL", pos, flag)
	return evalBetween(d.top, returnPoint(d.base), form)
}

// Retapply is RETAPPLY.
//
//telos:builtin RETAPPLY
//telos:calls
func Retapply(pos, fn, args, flag Value) Value {
	return stack.Then(retapply, pos, guest.Cons(fn, args), flag)
}

func retapply(pos, call, flag Value) Value {
	d := returningFrame("RETAPPLY", pos, flag)
	return applyBetween(d.top, returnPoint(d.base), call.Car(), call.Cdr())
}

// Retto is RETTO.
//
//telos:builtin RETTO
//telos:calls
func Retto(pos, v, flag Value) Value { return stack.Then(retto, pos, v, flag) }

func retto(pos, v, flag Value) Value {
	switchTo(stackPosition("RETTO", pos, flag).top)
	return v
}

// InterlispResume is (RESUME from to value): from is made to continue this call.
//
//telos:builtin INTERLISP:RESUME %RESUME
//telos:calls
func InterlispResume(from, to, v Value) Value { return stack.Then(resume, from, to, v) }

func resume(from, to, v Value) Value {
	saved, target := descriptorArgument(from), position(guest.Box(descriptorArgument(to))).top
	saved.continueCaller()
	keep(saved.top)
	switchTo(target)
	return v
}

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

// MakeFunargWith is Interlisp's (FUNCTION fn env), for a stack pointer or a list
// of variables, whose present values are bound in a new frame.
//
//telos:builtin %FUNARG-WITH
//telos:calls
func MakeFunargWith(fn, env Value) Value {
	if env == Nil {
		return fn
	}
	if guest.Is[*Descriptor](env) {
		return list3(symFunarg, fn, env)
	}
	scope, values := primitiveScope(symFunarg), Nil
	for ; env.IsPair(); env = env.Cdr() {
		guest.Poll()
		name := variableArgument(env.Car())
		values = guest.Cons(Lookup(name), values)
		scope.add(SymbolOf(name), 0)
	}
	b := newBasic(scope, nil)
	for i := scope.count - 1; i >= 0; i-- {
		b.slots[i], values = values.Car(), values.Cdr()
	}
	f := stack.NewFrame(0, guest.Box(b), halt)
	return list3(symFunarg, fn, guest.Box(&Descriptor{top: f, base: f}))
}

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
