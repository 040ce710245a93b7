package telos

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/view"
)

// maxPointers is how many pointers in a row the view follows.
const maxPointers = 3

// partsLeft is how much more of the value in hand will be written.
var partsLeft int32

// place returns where a field of the record at a place has its value.
func (f *Field) place(object guest.Ref, record uint32) (guest.Ref, uint32) {
	if f.Bound {
		return refAt(object, record+f.Offset), guest.Load32(uint32(object) + record + f.Offset + 4)
	}
	return object, record + f.Offset
}

// boundElements counts those of an open array that a field is bound to. The bounds follow the place, each in a word or two.
func (f *Field) boundElements(holder guest.Ref, record uint32) uint32 {
	n, at := uint32(1), uint32(holder)+record+f.Offset+8
	for t := f.Type; t.Open != 0; t = t.Elem {
		size := max(t.Index.Size, 4)
		n *= guest.Load32(at+size) - guest.Load32(at) + 1
		at += 2 * size
	}
	return n
}

func viewField(f *Field, holder guest.Ref, record uint32, depth int32) {
	switch object, offset := f.place(holder, record); {
	case offset == 0:
		view.Text("unbound")
	case f.Bound && f.Type.Open != 0:
		viewArray(f.Type, f.boundElements(holder, record), object, offset, depth)
	default:
		viewValue(f.Type, object, offset, depth)
	}
}

// viewValue writes the value at a place.
func viewValue(t *Type, object guest.Ref, offset uint32, depth int32) {
	partsLeft--
	switch {
	case t.Kind <= KindEnumeration:
		viewOrdinal(t, t.load(uint32(object)+offset))
	case t.Kind == KindReal:
		view.Out.Float(math.Float64frombits(guest.Load64(uint32(object) + offset)))
	case t.Short:
		view.Out.Text(boundary.TagString, ShortText(t, object, offset))
	case t.Kind == KindArray && t.Open != 0:
		viewArray(t, t.elements(object), object, offset, depth)
	case t.Kind == KindArray:
		viewArray(t, t.Index.count(), object, offset, depth)
	case t.Kind == KindRecord:
		viewRecord(t, object, offset, depth)
	case t.Kind == KindString:
		s := stringAt(object, offset)
		view.Out.Bytes(boundary.TagString, guest.RefOf(s), dataOffset, min(uint32(len(s)), 4*view.MaxParts))
	case t.Kind >= KindList:
		a := refAt(object, offset)
		viewArray(t, uint32(lengthOf(a)), a, DynamicElements, depth)
	case t.Kind == KindSet:
		viewSet(t.Index, object, offset)
	case t.Kind == KindFile:
		view.Text("file")
	case t.Size == 8 && t.Kind != KindClosure:
		viewHandle(t, guest.Load64(uint32(object)+offset))
	default:
		viewReference(t, refAt(object, offset), depth)
	}
}

func viewOrdinal(t *Type, n int64) {
	switch {
	case t.Kind == KindChar && n >= ' ' && n <= '~':
		view.Out.Text(boundary.TagString, string([]byte{byte(n)}))
	case t.Kind == KindChar:
		view.Out.Begin(boundary.TagList, 2)
		view.Text("#")
		view.Out.Int(n)
	case t.Kind == KindBoolean && n == 0:
		view.Out.Tag(boundary.TagFalse)
	case t.Kind == KindBoolean:
		view.Out.Tag(boundary.TagTrue)
	case t.Kind == KindEnumeration:
		view.Text(t.show(n))
	default:
		view.Out.Int(n)
	}
}

// viewArray shows n elements, so an open array of several dimensions is one row.
func viewArray(t *Type, n uint32, object guest.Ref, offset uint32, depth int32) {
	element := t.Elem.element()
	if t.Text {
		view.Out.Bytes(boundary.TagString, object, offset, min(n, 4*view.MaxParts))
		return
	}
	list := view.Open()
	for i := range n {
		if list.Add(); partsLeft <= 0 {
			view.Text("…")
			break
		}
		viewValue(element, object, offset+i*element.Size, depth)
	}
	list.Close(boundary.TagArray)
}

func viewRecord(t *Type, object guest.Ref, offset uint32, depth int32) {
	list := view.Open()
	for f := t.Fields; f != nil; f = f.Next {
		if f.Name == "" || !f.active(uint32(object)+offset) {
			continue
		}
		list.Add()
		if view.Text(f.Name); partsLeft <= 0 {
			view.Text("…")
			break
		}
		viewField(f, object, offset, depth)
	}
	list.Close(boundary.TagMap)
}

func viewSet(base *Type, object guest.Ref, offset uint32) {
	list := view.Open()
	for n := base.Low; n <= base.High; n++ {
		bit := uint32(n - base.Low&^63)
		if guest.Load8(uint32(object)+offset+bit>>3)>>(bit&7)&1 == 0 {
			continue
		}
		list.Add()
		if partsLeft--; partsLeft < 0 {
			view.Text("…")
			break
		}
		viewOrdinal(base, n)
	}
	list.Close(boundary.TagArray)
}

// viewHandle writes a name that the host gave. An object's is its serial number above its slot.
func viewHandle(t *Type, name uint64) {
	switch {
	case name == 0:
		view.Text("Nil")
	case t.Kind == KindComponent:
		view.Text("DBC->")
	case t.Kind == KindContext:
		view.Out.Begin(boundary.TagList, 2)
		view.Text("context ")
		view.Out.Int(int64(uint32(name)))
	default:
		view.Out.Begin(boundary.TagList, 2)
		view.Text("DB->#")
		view.Out.Int(int64(name >> boundary.SerialShift))
	}
}

func viewReference(t *Type, target guest.Ref, depth int32) {
	switch {
	case target == 0:
		view.Text("Nil")
	case t.Kind == KindProcess:
		view.Refer(view.Name(boundary.ViewProcess, target.Value(), whole), "process")
	case t.Kind == KindClosure:
		view.Refer(view.Name(boundary.ViewClosure, target.Value(), whole), "routine")
	case t.Kind == KindRoutine:
		view.Text("routine")
	case t.Kind == KindPattern:
		view.Text("pattern")
	case role(target) == RoleDisposed:
		view.Text("->disposed")
	case depth == maxPointers || partsLeft <= 0 || typeOf(target) == nil:
		view.Text("->…")
	default:
		view.Out.Begin(boundary.TagList, 2)
		view.Text("->")
		viewValue(typeOf(target), target, typeOf(target).valueOffset(), depth+1)
	}
}

// findHeld lists the processes in the value at a place, which may lie beyond the parts that are shown.
func findHeld(held *view.List, t *Type, object guest.Ref, offset uint32, depth int32) {
	switch partsLeft--; {
	case t.Short || t.Text:
	case t.Kind == KindArray && t.Open != 0:
		findHeldInArray(held, t, t.elements(object), object, offset, depth)
	case t.Kind == KindArray:
		findHeldInArray(held, t, t.Index.count(), object, offset, depth)
	case t.Kind == KindRecord:
		for f := t.Fields; f != nil && partsLeft > 0; f = f.Next {
			if f.Name != "" && !f.Bound && f.active(uint32(object)+offset) {
				findHeld(held, f.Type, object, offset+f.Offset, depth)
			}
		}
	case t.Kind >= KindList && t.Kind != KindString && depth < maxPointers:
		a := refAt(object, offset)
		findHeldInArray(held, t, uint32(lengthOf(a)), a, DynamicElements, depth+1)
	case t.Kind == KindProcess && refAt(object, offset) != 0:
		held.Hold(view.Name(boundary.ViewProcess, refAt(object, offset).Value(), whole))
	}
}

func findHeldInArray(held *view.List, t *Type, n uint32, object guest.Ref, offset uint32, depth int32) {
	element := t.Elem.element()
	for i := uint32(0); i < n && partsLeft > 0; i++ {
		findHeld(held, element, object, offset+i*element.Size, depth)
	}
}
