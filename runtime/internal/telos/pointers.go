package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
)

// CheckBinding checks the place that a Var or ReadOnly parameter is bound to.
func CheckBinding(object guest.Ref, offset uint32) {
	if object == 0 && offset == 0 {
		Raise("the parameter has not been bound")
	}
	if object != 0 && role(object) == RoleDisposed {
		Raise("the parameter is bound to an object that has been disposed")
	}
}

// SameType reports whether two pointers or routine references lead to one type.
func SameType(r, s guest.Ref) bool {
	return r != 0 && s != 0 && r.Layout() == s.Layout() && role(r) != RoleDisposed
}

// CheckNarrow checks that r is Nil, or has or had a layout.
func CheckNarrow(r guest.Ref, layout uint32) {
	if r != 0 && r.Layout() != layout && (role(r) != RoleDisposed || typeOf(r).Layout != layout) {
		PointerError(r)
	}
}

// CheckLive checks that r, which may be Nil, has not been disposed.
func CheckLive(r guest.Ref) {
	if r != 0 && role(r) == RoleDisposed {
		PointerError(r)
	}
}

// Dispose gives r its twin layout, so that every pointer to it fails its check.
// The collector frees it when there are none.
func Dispose(r guest.Ref) {
	if r == 0 || role(r) != RoleVariable {
		PointerError(r)
	}
	if typeOf(r).Attaches {
		visitObject(r, nil, detach)
	}
	guest.Store32(uint32(r), typeOf(r).Disposed|abi.HeaderTag)
}

// detach terminates a process that is attached to a capsule.
func detach(_ *objectTable, kind int32, object guest.Ref, offset uint32) {
	if p := guest.From[*control.Process](refAt(object, offset)); kind == KindProcess && Alive(p) && p.Overseer == nil {
		Terminate(p, nil)
	}
}
