package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/heap"
)

// Clone copies p: its frames and guards, the objects that it owns, and the
// processes of the overseers under way in it. All else is shared.
func Clone(p *Process, overseer *Guard) *Process {
	p.control(overseer)
	p.base.Next = nil
	table := newObjectTable()
	clone := guest.From[*Process](table.copyOf(guest.RefOf(p)))
	for i := 0; i < table.count; i++ { //nolint:intrange // the table grows
		p.redirect(table.copies[i], table)
		if table.copies[i].Layout() == guest.LayoutOf[*database.Search]() {
			guest.From[*database.Search](table.copies[i]).Detach()
		}
		guest.Poll()
	}
	clone.attach(overseer)
	if clone.state != ended && clone.rebase(clone.top) {
		clone.context = Context
	}
	return clone
}

// redirect makes a copy refer to copies of what belongs to p.
//
//telos:busy
func (p *Process) redirect(object guest.Ref, table *objectTable) {
	for _, slot := range heap.Slots(object) {
		offset := slot >> 2
		if slot&3 == abi.HoldsRef {
			if r := refAt(object, offset); p.has(r) {
				twin := table.copyOf(r)
				guest.StoreRef(uint32(object)+offset, twin)
			}
		} else if v := guest.Value(guest.Load64(uint32(object) + offset)); v.IsPointer() && p.has(v.Ref()) {
			twin := table.copyOf(v.Ref())
			guest.StoreValue(uint32(object)+offset, twin.Value())
		}
	}
}

// has reports whether r, which p's frames lead to, is part of p.
//
//telos:inline
func (p *Process) has(r guest.Ref) bool {
	if uint32(r) < heap.StaticTop() {
		return false
	}
	switch r.Layout() {
	case guest.LayoutOf[*Process]():
		return p.contains(guest.From[*Process](r))
	case guest.LayoutOf[*Guard]():
		return p.contains(guest.From[*Guard](r).process)
	case guest.LayoutOf[*database.Search]():
		return p.contains(guest.From[*Process](guest.From[*database.Search](r).Owner))
	case guest.LayoutOf[*Handler](), guest.LayoutOf[*Team]():
		return true
	}
	if role(r) == RoleOwned {
		return p.contains(guest.From[*Process](guest.Ref(guest.Load32(ownerAt(r)))))
	}
	return class(r) == abi.ClassFrame || role(r) == RoleClosure || role(r) == RoleBuffer
}

func (p *Process) contains(q *Process) bool {
	for q != nil && q != p {
		q = q.owner
	}
	return q != nil
}

// rebase makes the current context the one that p has outside any Incontext,
// from its base up to g. It reports whether that is the context under g.
func (p *Process) rebase(g *Guard) bool {
	if g == p.base {
		return true
	}
	if g.based = p.rebase(g.Next); g.based {
		g.context = Context
	}
	if g.kind == handling {
		return g.list.based
	}
	return g.based && g.kind != inContext && g.kind != ProcessBase
}
