package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/heap"
)

// A visitor is given each pointer, process reference or binding in an object.
type visitor func(table *objectTable, kind int32, object guest.Ref, offset uint32)

// kindBinding is what a visitor is told of a Bound field.
const kindBinding = -1

// smallRecord is the most bytes that a record may have and be visited for no fuel of its own.
const smallRecord = 64

// visitObject visits the active fields of an object that New made, or the elements of a value that grows.
func visitObject(object guest.Ref, table *objectTable, v visitor) {
	t := typeOf(object)
	if t.Kind >= KindList && role(object) == RoleOwned {
		visitRow(t.Elem, uint32(lengthOf(object)), object, DynamicElements, table, v)
		return
	}
	visitRow(t.element(), t.elements(object), object, t.valueOffset(), table, v)
}

func visitRow(t *Type, n uint32, object guest.Ref, offset uint32, table *objectTable, v visitor) {
	for i := uint32(0); t.Runs != 0 && i < n; i++ {
		if i%4 == 1 {
			guest.Poll()
		}
		visit(t, object, offset+i*t.Size, table, v)
	}
}

func visit(t *Type, object guest.Ref, offset uint32, table *objectTable, v visitor) {
	switch {
	case t.Runs == 0:
	case t.Kind == KindArray:
		visitRow(t.Elem, t.Index.count(), object, offset, table, v)
	case t.Kind == KindRecord:
		if t.Size > smallRecord {
			guest.Poll()
		}
		for f := t.Fields; f != nil; f = f.Next {
			if f.Bound {
				v(table, kindBinding, object, offset+f.Offset)
			} else if f.Type.Runs != 0 && f.active(uint32(object)+offset) {
				visit(f.Type, object, offset+f.Offset, table, v)
			}
		}
	default:
		v(table, t.Kind, object, offset)
	}
}

// follows reports whether a slot leads on to more of a structure.
func follows(kind int32, r guest.Ref) bool {
	return (kind == KindPointer || kind == KindPattern) && r != 0 && role(r) == RoleVariable || kind >= KindList && r != 0
}

func collect(table *objectTable, kind int32, object guest.Ref, offset uint32) {
	if r := refAt(object, offset); follows(kind, r) {
		table.number(r)
	} else if kind == KindString {
		share(kind, r)
	}
}

// collectValues is collect, but stops at pointers.
func collectValues(table *objectTable, kind int32, object guest.Ref, offset uint32) {
	if kind >= KindString {
		collect(table, kind, object, offset)
	}
}

// duplicateValues is duplicate for an object that New made, whose copy gets its
// own copy of each dynamic array too.
func duplicateValues(r guest.Ref) guest.Ref {
	if !typeOf(r).Dynamic {
		return duplicate(r)
	}
	return copyAll(closureOf(r, collectValues), int32(guest.Load32(ownerAt(r))))
}

// closureOf lists the objects that can be reached from r.
func closureOf(r guest.Ref, collect visitor) *objectTable {
	if role(r) != RoleVariable {
		PointerError(r)
	}
	table := newObjectTable()
	table.number(r)
	for i := 0; i < table.count; i++ { //nolint:intrange // the table grows
		visitObject(table.objects[i], table, collect)
		guest.Poll()
	}
	return table
}

// CopyStructure copies all that can be reached from r into a subpool.
func CopyStructure(subpool int32, r guest.Ref) guest.Ref {
	if r == 0 {
		return 0
	}
	table := closureOf(r, collect)
	OpenSubpool(subpool)
	return copyAll(table, subpool)
}

// copyAll copies the objects of a table, and returns the copy of the first.
func copyAll(table *objectTable, subpool int32) guest.Ref {
	for i := range table.count {
		twin, owner := table.copyOf(table.objects[i]), uint32(subpool)
		if role(twin) == RoleOwned {
			owner = uint32(guest.RefOf(control.Current))
		}
		guest.Store32(ownerAt(twin), owner)
		guest.Poll()
	}
	for i := range table.count {
		visitObject(table.copies[i], table, redirect)
		guest.Poll()
	}
	return table.copies[0]
}

// redirect also makes a binding to a variable in the structure follow the copy.
func redirect(table *objectTable, kind int32, object guest.Ref, offset uint32) {
	if r := refAt(object, offset); follows(kind, r) || kind == kindBinding {
		i := table.number(r)
		if twin := table.copies[i]; twin != 0 {
			guest.StoreRef(uint32(object)+offset, twin)
		}
	}
}

// duplicate returns a new object with r's contents, but not its serial number.
func duplicate(r guest.Ref) guest.Ref {
	var twin guest.Ref
	if class(r) == abi.ClassVector {
		twin = heap.NewVector(r.Layout(), guest.Load32(uint32(r)+abi.AuxOffset))
	} else {
		twin = heap.New(r.Layout())
	}
	size := heap.Size(r)
	guest.Copy(uint32(twin), uint32(r), size)
	guest.Charge(int64(size >> 5))
	if Hashing && (role(r) == RoleVariable || role(r) == RoleOwned) {
		guest.Store32(serialAt(twin), 0)
	}
	return twin
}

// CopiedRow is the write barrier for n elements copied to an address.
func CopiedRow(at, n, size, runs uint32) {
	for i := uint32(0); i < n && at < guest.Get(abi.Young); i++ {
		heap.Copied(at+i*size, runs)
	}
}

// DisposeStructure disposes all that can be reached from r.
func DisposeStructure(r guest.Ref) {
	if r == 0 {
		return
	}
	table := closureOf(r, collect)
	for i := range table.count {
		if role(table.objects[i]) != RoleOwned {
			Dispose(table.objects[i])
		}
		guest.Poll()
	}
}
