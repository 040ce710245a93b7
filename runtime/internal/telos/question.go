package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/view"
	"github.com/telos/telos/stack"
)

// Each function here offers the parts of one kind of node to a debugger, and
// those that report anything report that they have opened one. See view.Offer.

// offerMachine shows as threads the main program, whose frames go on into those of
// the processes that it is continuing, and each process that is suspended.
func offerMachine() {
	switch {
	case view.Group("current", "main"):
		offerFrames(driver.Suspended())
	case view.Group("globals", ""):
		offerVariables(Globals)
	case !view.Group("threads", ""):
	case view.Group("main", "running"):
		offerFrames(driver.Suspended())
	default:
		for _, v := range view.All(isProcess) {
			p := guest.As[*control.Process](v)
			if s := standingOf(p); s.state == "suspended" && view.Group(titleOf(p), s.state) {
				offerFrames(s.top)
				return
			}
		}
	}
}

func offerFrames(top stack.Frame) {
	for f := shown(top); f != 0; f = ShownCaller(f) {
		if view.OfferFrame(f.Scope().Name(), f.Scope().File(), f.Position()) {
			if home := homeOf(f); home != guest.Ref(f).Value() && home.Ref() != Globals {
				offerVariables(home.Ref())
			}
			return
		}
	}
}

// offerVariables offers those of a heap frame.
func offerVariables(holder guest.Ref) {
	if holder != 0 && typeOf(holder) != nil {
		offerFields(typeOf(holder), holder, dataOffset)
	}
}

func offerFields(t *Type, holder guest.Ref, record uint32) {
	for f := t.Fields; f != nil; f = f.Next {
		if f.Name == "" || f.Type.Kind == KindFile || !f.active(uint32(holder)+record) {
			continue
		}
		object, offset := f.place(holder, record)
		switch what := view.Offer(f.Name); {
		case what == view.Describe:
			view.BeginPart(f.Name)
			partsLeft = view.MaxParts
			viewField(f, holder, record, 0)
			view.EndPart(offset != 0 && opens(f.Type, object, offset))
		case what == view.Pass:
		case f.Bound && f.Type.Open != 0 && offset != 0:
			offerElements(f.Type.Elem.element(), f.boundElements(holder, record), 1, object, offset)
			return
		default:
			if offset != 0 {
				offerParts(f.Type, object, offset)
			}
			return
		}
	}
}

func opens(t *Type, object guest.Ref, offset uint32) bool {
	if t.Kind == KindPointer {
		return targetOf(object, offset) != 0
	}
	return t.Kind == KindRecord || t.Kind == KindArray && !t.Text || t.Kind >= KindList
}

// targetOf returns what the pointer at a place leads to, or 0 if that cannot be shown.
func targetOf(object guest.Ref, offset uint32) guest.Ref {
	if target := refAt(object, offset); target != 0 && role(target) != RoleDisposed && typeOf(target) != nil {
		return target
	}
	return 0
}

// offerParts takes a pointer to a record or an array for what it points to.
func offerParts(t *Type, object guest.Ref, offset uint32) {
	switch {
	case !opens(t, object, offset):
	case t.Kind == KindRecord:
		offerFields(t, object, offset)
	case t.Kind == KindPointer:
		target := targetOf(object, offset)
		if t = typeOf(target); t.Kind != KindPointer && opens(t, target, t.valueOffset()) {
			offerParts(t, target, t.valueOffset())
		} else {
			offerValue("->", t, target, t.valueOffset())
		}
	case t.Kind >= KindList:
		a := refAt(object, offset)
		offerElements(t.Elem, uint32(lengthOf(a)), 0, a, DynamicElements)
	case t.Open != 0:
		offerElements(t.Elem.element(), t.elements(object), 1, object, offset)
	default:
		for i := range t.Index.count() {
			name := view.IndexName(t.Index.Low + int64(i))
			if t.Index.Kind != KindInteger {
				name = "[" + t.Index.show(t.Index.Low+int64(i)) + "]"
			}
			if offerValue(name, t.Elem, object, offset+i*t.Elem.Size) {
				return
			}
		}
	}
}

func offerElements(element *Type, n uint32, origin int64, object guest.Ref, offset uint32) {
	for i := uint32(0); i < n && !offerValue(view.IndexName(origin+int64(i)), element, object, offset+i*element.Size); {
		i++
	}
}

func offerValue(name string, t *Type, object guest.Ref, offset uint32) bool {
	what := view.Offer(name)
	switch what {
	case view.OpenIt:
		offerParts(t, object, offset)
	case view.Describe:
		view.BeginPart(name)
		partsLeft = view.MaxParts
		viewValue(t, object, offset, 0)
		view.EndPart(opens(t, object, offset))
	}
	return what == view.OpenIt
}
