package tree

import (
	"github.com/telos/telos/lang/telos/internal/types"
)

// IsPlace reports whether e denotes a variable rather than a value.
func IsPlace(e Expr) bool {
	switch e := e.(type) {
	case *Use, *Deref, *Buffer, *Relative, *ProcessParam, *Element:
		return true
	case *Index:
		return IsPlace(e.Array)
	case *Select:
		return e.Field.Bound || IsPlace(e.Record)
	case *Convert:
		return e.How == Rebound && IsPlace(e.X)
	}
	return false
}

// SamePlace reports whether two places are written alike, and have no effects.
func SamePlace(a, b Expr) bool {
	switch a := a.(type) {
	case nil:
		return b == nil
	case *Use:
		b, ok := b.(*Use)
		return ok && a.Var == b.Var
	case *Const:
		b, ok := b.(*Const)
		return ok && a.Value == b.Value
	case *Relative:
		b, ok := b.(*Relative)
		return ok && a.Var == b.Var && SamePlace(a.Context, b.Context)
	case *Select:
		b, ok := b.(*Select)
		return ok && a.Field == b.Field && SamePlace(a.Record, b.Record)
	case *Index:
		b, ok := b.(*Index)
		return ok && SamePlace(a.Index, b.Index) && SamePlace(a.Array, b.Array)
	case *Deref:
		b, ok := b.(*Deref)
		return ok && SamePlace(a.Pointer, b.Pointer) && SamePlace(a.Context, b.Context)
	case *Element:
		b, ok := b.(*Element)
		return ok && SamePlace(a.Index, b.Index) && SamePlace(a.Of, b.Of)
	case *Buffer:
		b, ok := b.(*Buffer)
		return ok && SamePlace(a.File, b.File)
	case *Convert:
		b, ok := b.(*Convert)
		return ok && SamePlace(a.X, b.X)
	case *Binary:
		b, ok := b.(*Binary)
		return ok && a.Op == b.Op && SamePlace(a.Y, b.Y) && SamePlace(a.X, b.X)
	case *ProcessParam:
		b, ok := b.(*ProcessParam)
		return ok && a.Index == b.Index && SamePlace(a.Process, b.Process)
	}
	return false
}

// InDatabase returns the Deref of a DB-> or DBC-> pointer if e is that, or is
// reached from that by Select and Index alone; or else nil.
//
// Such a place is never assigned, bound or passed by reference. It is read as
// a value only if it holds no -> pointer, or is one: then the node's type is
// the matching DBC->, not the field's own type.
func InDatabase(e Expr) *Deref {
	switch e := e.(type) {
	case *Index:
		return InDatabase(e.Array)
	case *Select:
		return InDatabase(e.Record)
	case *Deref:
		if types.PointerIn(e.Pointer.Type(), types.Heap) == nil {
			return e
		}
	}
	return nil
}

// IsStoredObject reports whether e is just the value of what a DB-> pointer leads to.
func IsStoredObject(e *After) bool {
	b, isBlock := e.Do.(*Block)
	d, isDeref := e.Value.(*Deref)
	return isBlock && len(b.List) == 0 && isDeref && types.PointerIn(d.Pointer.Type(), types.Object) != nil
}
