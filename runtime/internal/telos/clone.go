package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
)

// A search clones a process at every step, and most processes are a few small
// objects. Those are copied with no safe point, so nothing moves meanwhile: the
// copies need no write barrier, and two short rows of bare addresses say which
// copy is whose. A process that outgrows the rows starts again with an objectTable.
const (
	fewParts  = 32
	smallPart = 1024 // bytes
)

var (
	originals, twins [fewParts]uint32
	parts            int // how many of each are in use, or tooMany
)

const tooMany = fewParts + 1

// Clone copies p: its frames and guards, the objects that it owns, and the
// processes of the overseers under way in it. All else is shared.
//
//telos:busy
func Clone(p *control.Process, overseer *control.Guard) *control.Process {
	checkControl(p, overseer)
	p.Base.Next = nil
	clone := cloneSmall(p)
	if clone == nil {
		guest.Seldom()
		clone = cloneLarge(p)
	}
	number(clone)
	attach(clone, overseer)
	if clone.State != control.Ended && (clone.Top == clone.Base || rebase(clone, clone.Top)) {
		clone.Context = control.Context
	}
	return clone
}

// cloneSmall returns nil if p has too many parts, or one that it cannot copy.
//
//telos:inline
func cloneSmall(p *control.Process) *control.Process {
	clone := control.NewProcess(0, 0)
	clone.State, clone.Context = p.State, p.Context
	originals[0], twins[0] = uint32(guest.RefOf(p)), uint32(guest.RefOf(clone))
	originals[1], twins[1] = uint32(guest.RefOf(p.Base)), uint32(guest.RefOf(clone.Base))
	parts = 2
	guest.Store32(guest.AddressOf(&clone.Block), smallTwin(p, p.Block))
	guest.Store32(guest.AddressOf(&clone.Frames), smallTwin(p, guest.Ref(p.Frames)))
	if p.Top != p.Base || p.Closure != 0 {
		guest.Store32(guest.AddressOf(&clone.Top), smallTwin(p, guest.RefOf(p.Top)))
		guest.Store32(guest.AddressOf(&clone.Closure), smallTwin(p, p.Closure))
	}
	for i := 2; i < parts; i++ {
		if parts == tooMany || !redirectSmall(p, twins[i]) {
			return nil
		}
	}
	if parts == tooMany {
		return nil
	}
	guest.Charge(int64(parts))
	return clone
}

// smallTwin returns the address that a copy holds in place of r, which it copies if need be.
//
//telos:busy
//telos:noinline
func smallTwin(p *control.Process, r guest.Ref) uint32 {
	if parts == tooMany {
		return uint32(r)
	}
	for i := range parts {
		if originals[i] == uint32(r) {
			return twins[i]
		}
	}
	if !isPartOf(p, r) {
		return uint32(r)
	}
	size := guest.Load32(r.Layout() + abi.LayoutSize)
	if parts == fewParts || size > smallPart || class(r) == abi.ClassVector || r.Layout() == guest.LayoutOf[*database.Search]() {
		parts = tooMany
		return uint32(r)
	}
	size = (size + 7) &^ 7
	twin := guest.Bump(size)
	for at := uint32(0); at < size; at += 8 {
		guest.Store64(twin+at, guest.Load64(uint32(r)+at))
	}
	guest.Charge(int64(size >> 5))
	if Hashing && role(r) == RoleOwned {
		guest.Store32(serialAt(guest.Ref(twin)), 0)
	}
	originals[parts], twins[parts] = uint32(r), twin
	parts++
	return twin
}

// redirectSmall makes a copy refer to copies of what belongs to p. It reports
// false for an object whose pointers do not lie in plain runs.
//
//telos:inline
func redirectSmall(p *control.Process, twin uint32) bool {
	layout := guest.Ref(twin).Layout()
	if guest.Load8(layout+abi.LayoutClass) == abi.ClassFrame {
		values := uint32(guest.Load16(layout + abi.SiteValues))
		redirectRun(p, twin+abi.AuxOffset, 1, 0, abi.HoldsRef)
		redirectRun(p, twin+abi.HeaderSize, values, abi.SlotSize, abi.HoldsValue)
		redirectRun(p, twin+abi.HeaderSize+values*abi.SlotSize, uint32(guest.Load16(layout+abi.SiteRefs)), abi.SlotSize, abi.HoldsRef)
		return true
	}
	for i := range guest.Load32(layout + abi.LayoutRuns) {
		run := layout + abi.LayoutFirstRun + i*abi.RunSize
		holds := guest.Load32(run + abi.RunHolds)
		if holds > abi.HoldsValue {
			return false
		}
		redirectRun(p, twin+guest.Load32(run+abi.RunOffset), guest.Load32(run+abi.RunCount), guest.Load32(run+abi.RunStride), holds)
	}
	return true
}

//telos:inline
func redirectRun(p *control.Process, slot, count, stride, holds uint32) {
	for ; count > 0; count, slot = count-1, slot+stride {
		at := slot
		if holds == abi.HoldsValue {
			if !guest.Value(guest.Load64(slot)).IsPointer() {
				continue
			}
			at += 4 // a pointer's address is its high half
		}
		if r := guest.Load32(at); r == originals[0] {
			guest.Store32(at, twins[0])
		} else if r == uint32(p.Block) {
			guest.Store32(at, uint32(guest.From[*control.Process](guest.Ref(twins[0])).Block))
		} else if r >= heap.StaticTop() {
			guest.Store32(at, smallTwin(p, guest.Ref(r)))
		}
	}
}

//telos:noinline
func cloneLarge(p *control.Process) *control.Process {
	table := newObjectTable()
	clone := guest.From[*control.Process](table.copyOf(guest.RefOf(p)))
	for i := 0; i < table.count; i++ { //nolint:intrange // the table grows
		redirectLarge(p, table.copies[i], table)
		if table.copies[i].Layout() == guest.LayoutOf[*database.Search]() {
			guest.From[*database.Search](table.copies[i]).Detach()
		} else if i > 0 && table.copies[i].Layout() == guest.LayoutOf[*control.Process]() {
			number(guest.From[*control.Process](table.copies[i]))
		}
		guest.Poll()
	}
	return clone
}

// redirectLarge makes a copy refer to copies of what belongs to p.
//
//telos:busy
func redirectLarge(p *control.Process, object guest.Ref, table *objectTable) {
	for _, slot := range heap.Slots(object) {
		offset := slot >> 2
		if slot&3 == abi.HoldsRef {
			if r := refAt(object, offset); isPartOf(p, r) {
				twin := table.copyOf(r)
				guest.StoreRef(uint32(object)+offset, twin)
			}
		} else if v := guest.Value(guest.Load64(uint32(object) + offset)); v.IsPointer() && isPartOf(p, v.Ref()) {
			twin := table.copyOf(v.Ref())
			guest.StoreValue(uint32(object)+offset, twin.Value())
		}
	}
}

// isPartOf reports whether r, which p's frames lead to, is part of p.
//
//telos:inline
func isPartOf(p *control.Process, r guest.Ref) bool {
	if uint32(r) < heap.StaticTop() {
		return false
	}
	switch r.Layout() {
	case guest.LayoutOf[*control.Process]():
		return contains(p, guest.From[*control.Process](r))
	case guest.LayoutOf[*control.Guard]():
		return contains(p, guest.From[*control.Guard](r).Process)
	case guest.LayoutOf[*database.Search]():
		return contains(p, guest.From[*control.Process](guest.From[*database.Search](r).Owner))
	case guest.LayoutOf[*control.Handler](), guest.LayoutOf[*control.Team]():
		return true
	}
	if class(r) == abi.ClassFrame {
		return true
	}
	if role(r) == RoleOwned {
		return contains(p, guest.From[*control.Process](guest.Ref(guest.Load32(ownerAt(r)))))
	}
	return role(r) == RoleClosure || role(r) == RoleBuffer
}

// contains reports whether q is p, or belongs to an overseer under way in p.
//
//telos:inline
func contains(p, q *control.Process) bool {
	return q == p || q != nil && q.Owner != nil && ownsAnOwner(p, q)
}

//telos:noinline
func ownsAnOwner(p, q *control.Process) bool {
	const shallow = 8
	depth := int64(0)
	for ; q != nil && q != p; q = q.Owner {
		depth++
	}
	if depth > shallow {
		driver.Overhead(depth)
	}
	return q != nil
}

// rebase moves a clone into the current context: it changes p's guards, from the
// base up to g, that lie outside any Incontext. It reports whether the code on top of g does too.
func rebase(p *control.Process, g *control.Guard) bool {
	if g == p.Base {
		return true
	}
	g.InBase = rebase(p, g.Next)
	if g.InBase {
		g.Context = control.Context
	}
	if g.Kind == control.Handling {
		return g.List.InBase
	}
	return g.InBase && g.Kind != control.InContext && g.Kind != control.ProcessBase
}
