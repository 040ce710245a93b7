package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

// Mkframe is (MKFRAME epos apos cpos bpos bcopflg).
//
//telos:builtin MKFRAME
//telos:nospread
//telos:calls
func Mkframe(args Value) Value { return stack.Then(mkframe, args, Nil, Nil) }

func mkframe(args, _, _ Value) Value {
	e := framePosition("MKFRAME", car(args)).kept().copy()
	access, control, b := e.base.Link(), e.base.Link(), e
	if pos := argumentAt(args, 1); pos != Unbound {
		access = linkFrom("MKFRAME", pos)
	}
	if pos := argumentAt(args, 2); pos != Unbound {
		control = linkFrom("MKFRAME", pos)
	}
	if pos := argumentAt(args, 3); pos != Unbound {
		b = framePosition("MKFRAME", pos).kept()
		if b.root().scope != e.root().scope && functionOf(b.base).kind != kindBuiltin || b.name() != e.name() {
			return Raise("NO-FRAME", "the basic frame is not one of "+Show(e.name())+", but of", b.name())
		}
	}
	copies := argumentAt(args, 4) != Unbound && argumentAt(args, 4) != Nil
	writeOwnersBack()
	r := &rebinding{pairs: Nil}
	root := r.rebind(e.env(), b.env(), copies).root
	if root.plain = false; access != e.base.Link() || root != e.root() {
		anyRelinked = true
		root.activation().relinked, root.extra.answers = true, nil
	}
	return guest.Box(r.copyFrames(e, linked(access, control)))
}

// env returns the innermost basic frame of d's own activation.
func (d *Descriptor) env() *Basic {
	root := d.root()
	for f := d.top; ; f = f.Link() {
		if env := envOf(f); env != nil && env.root == root {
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
func (r *rebinding) rebind(env, donor *Basic, copies bool) *Basic {
	var parent *Basic
	chosen := donor.root
	if env.parent != nil {
		parent = r.rebind(env.parent, donor, copies)
		for chosen = donor; chosen != nil && chosen.scope != env.scope; {
			chosen = chosen.parent
		}
	}
	switch {
	case chosen == nil:
		chosen = env.copyUnder(parent)
	case copies:
		chosen = chosen.copyUnder(parent)
	}
	r.add(guest.Box(env), guest.Box(chosen))
	for i, v := range env.slots {
		if guest.Is[*Cell](v) {
			r.add(v, guest.Box(chosen.cell(int32(i))))
		}
	}
	return chosen
}

func (b *Basic) copyUnder(parent *Basic) *Basic {
	c := newBasic(b.scope, parent)
	c.compiled, c.found = b.compiled, true
	for v := b.scope.first; v != nil; v = v.next {
		if c.slots[v.index] = b.get(v.index); v.flags&lispcode.Borrowed != 0 {
			c.slots[v.index] = b.slots[v.index]
		}
	}
	if exit := b.exitFunction(); exit != Nil {
		c.activation().exit = exit
	}
	return c
}

func (r *rebinding) replace(v Value) Value {
	if guest.Is[*Visit](v) {
		old := guest.As[*Visit](v)
		return guest.Box(&Visit{node: old.node, env: guest.As[*Basic](r.find(guest.Box(old.env)))})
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
func (r *rebinding) copyFrames(d *Descriptor, link stack.Frame) *Descriptor {
	frames := list1(frameValue(d.top))
	for f := d.top; f != d.base; f = f.Link() {
		frames = guest.Cons(frameValue(f.Link()), frames)
	}
	c := new(Descriptor)
	for ; frames.IsPair(); frames = frames.Cdr() {
		guest.Charge(1)
		link = frameIn(frames.Car()).Copy(link)
		values := uint32(guest.Load16(link.Site() + abi.SiteValues))
		for i := range values + uint32(guest.Load16(link.Site()+abi.SiteRefs)) {
			if i < values {
				link.SetSlot(i, r.replace(link.Slot(i)))
			} else if v := guest.Ref(link.Slot(i)).Value(); guest.Is[*Basic](v) {
				at := uint32(link) + abi.HeaderSize + i*abi.SlotSize
				guest.StoreRef(at, r.find(v).Ref())
			}
		}
		if c.base == 0 {
			c.base = link
		}
	}
	c.top = link
	return c
}
