package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/view"
)

// partsLeft is how much more of the value in hand will be written.
var partsLeft int32

func viewValue(v Value) {
	switch partsLeft--; {
	case partsLeft < 0:
		view.Text("…")
	case v.IsPair() && inIdea:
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
	case guest.Is[Vector](v):
		list := view.Open()
		for i := 0; i < len(guest.As[Vector](v)) && partsLeft >= 0; i++ {
			list.Add()
			viewValue(guest.As[Vector](v)[i])
		}
		list.Close(boundary.TagArray)
	case guest.Is[*Context](v):
		view.Text("‹context " + Princ(guest.Int(int64(uint32(guest.As[*Context](v).id)))) + "›")
	default:
		view.Refer(nameInView(v), Show(v))
	}
}
