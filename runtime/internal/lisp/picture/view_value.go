package picture

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/view"
)

// partsLeft is how much more of the value in hand will be written.
var partsLeft int32

func viewValue(v Value) {
	switch partsLeft--; {
	case partsLeft < 0:
		view.Text("…")
	case v.IsPair() && builtin.InIdea:
		view.Out.Begin(boundary.TagList, 2)
		view.Text("@")
		viewValue(v.Car())
	case v.IsPair():
		list, tag := view.Open(), uint8(boundary.TagList)
		for ; v.IsPair() && partsLeft >= 0; v = v.Cdr() {
			list.Add()
			viewValue(v.Car())
		}
		if !v.IsPair() && v != Nil {
			list.Add()
			viewValue(v)
			tag = boundary.TagDotted
		}
		list.Close(tag)
	case guest.Is[builtin.Vector](v):
		list := view.Open()
		for i := 0; i < len(guest.As[builtin.Vector](v)) && partsLeft >= 0; i++ {
			list.Add()
			viewValue(guest.As[builtin.Vector](v)[i])
		}
		list.Close(boundary.TagArray)
	case guest.Is[*object.Context](v):
		view.Text("‹context " + builtin.Princ(guest.Int(int64(uint32(guest.As[*object.Context](v).ID)))) + "›")
	case guest.Is[*object.Function](v) && isLibrarysOwn(guest.As[*object.Function](v)):
		view.Text("‹library›")
	default:
		view.Refer(nameInView(v), builtin.Show(v))
	}
}

// isLibrarysOwn reports whether a function is one that the library keeps to itself.
func isLibrarysOwn(f *object.Function) bool {
	return f.Is(lispcode.Library) && guest.Is[*object.Symbol](f.Name) && isMadeUp(object.SymbolOf(f.Name))
}

// maxDepth bounds the recursion of findHeld.
const maxDepth = 8

// findHeld lists the things in a value, which may lie beyond the parts that are shown.
func findHeld(held *view.List, v Value, depth int32) {
	if partsLeft--; partsLeft < 0 || depth > maxDepth {
		return
	}
	for ; v.IsPair() && partsLeft > 0; v = v.Cdr() {
		partsLeft--
		findHeld(held, v.Car(), depth+1)
	}
	if !guest.Is[builtin.Vector](v) {
		held.Hold(nameInView(v))
		return
	}
	for i := 0; i < len(guest.As[builtin.Vector](v)) && partsLeft > 0; i++ {
		findHeld(held, guest.As[builtin.Vector](v)[i], depth+1)
	}
}
