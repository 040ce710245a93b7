package primitives

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

//telos:section Frames

// Mkframe returns a descriptor of a new frame, with the continuation point of `epos`, the access link
// `apos`, the control link `cpos`, and the variables of `bpos`, copied if `copy` is true.
//
//telos:builtin MKFRAME
//telos:parameters &optional epos apos cpos bpos copy
//telos:raises NO-FRAME RELEASED BAD-ARGUMENT
//telos:nospread
//telos:calls
func Mkframe(args Value) Value { return stack.Then(mkframe, args, Nil, Nil) }

func mkframe(args, _, _ Value) Value {
	e := frames.FramePosition("MKFRAME", object.Car(args)).Retained().Copy()
	access, control, b := e.Base.Link(), e.Base.Link(), e
	if pos := object.ArgumentAt(args, 1); pos != Unbound {
		access = LinkFrom("MKFRAME", pos)
	}
	if pos := object.ArgumentAt(args, 2); pos != Unbound {
		control = LinkFrom("MKFRAME", pos)
	}
	if pos := object.ArgumentAt(args, 3); pos != Unbound {
		b = frames.FramePosition("MKFRAME", pos).Retained()
		if b.Root().Scope != e.Root().Scope && frames.FunctionOf(b.Base).Kind != object.KindBuiltin || b.Name() != e.Name() {
			return eval.Raise("NO-FRAME", "the basic frame is not one of "+frames.Show(e.Name())+", but of", b.Name())
		}
	}
	copies := object.ArgumentAt(args, 4) != Unbound && object.ArgumentAt(args, 4) != Nil
	frames.WriteOwnersBack()
	r := &rebinding{pairs: Nil}
	root := r.rebind(env(e), env(b), copies).Root
	root.Plain = false
	if access != e.Base.Link() || root != e.Root() {
		frames.AnyRelinked = true
		root.Activation().Relinked, root.Extra.Answers = true, nil
	}
	return guest.Box(r.copyFrames(e, Linked(access, control)))
}

// env returns the innermost basic frame of d's own activation.
func env(d *frames.Descriptor) *frames.Basic {
	root := d.Root()
	for f := d.Top; ; f = f.Link() {
		if env := frames.EnvOf(f); env != nil && env.Root == root {
			return env
		}
	}
}

// A rebinding lists the basic frames and cells that a copied extension has in place of others.
type rebinding struct{ pairs Value }

func (r *rebinding) add(old, replacement Value) {
	r.pairs = guest.Cons(guest.Cons(old, replacement), r.pairs)
}

// rebind chooses a basic frame for each scope of env: the donor's, or a copy of
// that, or for a scope that the donor is not in, a copy of env's own.
func (r *rebinding) rebind(env, donor *frames.Basic, copies bool) *frames.Basic {
	var parent *frames.Basic
	chosen := donor.Root
	if env.Parent != nil {
		parent = r.rebind(env.Parent, donor, copies)
		for chosen = donor; chosen != nil && chosen.Scope != env.Scope; {
			chosen = chosen.Parent
		}
	}
	switch {
	case chosen == nil:
		chosen = copyUnder(env, parent)
	case copies:
		chosen = copyUnder(chosen, parent)
	}
	r.add(guest.Box(env), guest.Box(chosen))
	for i, v := range env.Slots {
		if guest.Is[*object.Cell](v) {
			r.add(v, guest.Box(chosen.Cell(int32(i))))
		}
	}
	return chosen
}

func copyUnder(b *frames.Basic, parent *frames.Basic) *frames.Basic {
	c := frames.NewBasic(b.Scope, parent)
	c.Compiled, c.Found = b.Compiled, true
	for v := b.Scope.First; v != nil; v = v.Next {
		if c.Slots[v.Index] = b.Get(v.Index); v.Flags&lispcode.Borrowed != 0 {
			c.Slots[v.Index] = b.Slots[v.Index]
		}
	}
	if exit := b.ExitFunction(); exit != Nil {
		c.Activation().Exit = exit
	}
	return c
}

func (r *rebinding) replace(v Value) Value {
	if guest.Is[*frames.Visit](v) {
		old := guest.As[*frames.Visit](v)
		return guest.Box(&frames.Visit{Node: old.Node, Env: guest.As[*frames.Basic](r.find(guest.Box(old.Env)))})
	}
	return r.find(v)
}

func (r *rebinding) find(v Value) Value {
	for list := r.pairs; list.IsPair(); list = list.Cdr() {
		if list.Car().Car() == v {
			return list.Car().Cdr()
		}
	}
	return v
}

// copyFrames copies d's frame extension, which may be several frames, onto a link.
func (r *rebinding) copyFrames(d *frames.Descriptor, link stack.Frame) *frames.Descriptor {
	chain := object.List1(frames.FrameValue(d.Top))
	for f := d.Top; f != d.Base; f = f.Link() {
		chain = guest.Cons(frames.FrameValue(f.Link()), chain)
	}
	c := new(frames.Descriptor)
	guest.Charge(int64(1 + frames.FunctionOf(d.Base).Size/32)) // not by the frames, which compiling makes fewer
	for ; chain.IsPair(); chain = chain.Cdr() {
		link = frames.FrameIn(chain.Car()).Copy(link)
		values := uint32(guest.Load16(link.Site() + abi.SiteValues))
		for i := range values + uint32(guest.Load16(link.Site()+abi.SiteRefs)) {
			if i < values {
				link.SetSlot(i, r.replace(link.Slot(i)))
			} else if v := guest.Ref(link.Slot(i)).Value(); guest.Is[*frames.Basic](v) {
				at := uint32(link) + abi.HeaderSize + i*abi.SlotSize
				guest.StoreRef(at, r.find(v).Ref())
			}
		}
		frames.NoteCopy(link)
		if c.Base == 0 {
			c.Base = link
		}
	}
	c.Top = link
	return c
}
