package picture

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/view"
	"github.com/telos/telos/stack"
)

// Each function here offers the parts of one kind of node to a debugger, and
// those that report anything report that they have opened one. See view.Offer.

// A list shows this many elements and then its tail, since it may have no end.
const maxElements = 10_000

func offerMachine() {
	switch {
	case view.Group("current", titleOf(control.RunningTask)):
		offerFrames(driver.Suspended())
	case view.Group("globals", ""):
		for s := object.NextSymbol(nil); s != nil; s = object.NextSymbol(s) {
			if isGiven(s) && offerVariable(s, s.Top.Value) {
				return
			}
		}
	case view.Group("threads", ""):
		for _, v := range view.All(isOtherProcess) {
			p := guest.As[*control.Task](v)
			if s := standingOf(p); s.top != 0 && view.Group(titleOf(p), s.state) {
				enterContext(s.context)
				offerFrames(s.top)
				return
			}
		}
	}
}

func enterContext(id int64) {
	for _, v := range view.All(isContext) {
		if c := guest.As[*object.Context](v); c.ID == id {
			object.EnterContext(c)
		}
	}
}

func offerFrames(top stack.Frame) {
	frames.PromoteChain(top)
	for f := shown(top); f != 0; f = ShownCaller(f) {
		if view.OfferFrame(title(frames.FunctionOf(f)), fileOf(f), positionOf(f)) {
			offerFrame(f)
			return
		}
	}
}

func offerFrame(f stack.Frame) {
	form := view.Form()
	if form == "" {
		offerBlock(frames.EnvOf(f), frames.EnvOf(f))
		return
	}
	d := &frames.Descriptor{Top: f}
	d.FindBase()
	named := eval.Apply(guest.Box(object.FindSymbol("%EVALUATE-TEXT").Library), object.List2(data.NewString(form), guest.Box(d)))
	offerValue(builtin.Princ(named.Car()), named.Cdr())
}

// offerBlock offers the variables of b and the blocks around it, outermost first, but for those that an inner one hides.
func offerBlock(b, innermost *frames.Basic) bool {
	if b.Parent != nil && offerBlock(b.Parent, innermost) {
		return true
	}
	for v := b.Scope.First; v != nil; v = v.Next {
		inner := innermost
		for inner != b && inner.Scope.Find(v.Symbol) == nil {
			inner = inner.Parent
		}
		if inner == b && isOwn(b, v) && offerVariable(v.Symbol, b.Get(v.Index)) {
			return true
		}
	}
	return false
}

func offerVariable(s *object.Symbol, v Value) bool {
	return !isMadeUp(s) && offerValue(s.Name, eval.ShowUnbound(v))
}

func offerValue(name string, v Value) bool {
	what := view.Offer(name)
	switch what {
	case view.OpenIt:
		offerParts(v)
	case view.Describe:
		view.BeginPart(name)
		partsLeft = view.MaxParts
		viewValue(v)
		view.EndPart(v.IsPair() || builtin.IsArray(v) || data.IsContainer(v) || guest.Is[*data.HashTable](v) || guest.Is[builtin.Record](v))
	}
	return what == view.OpenIt
}

func offerParts(v Value) {
	switch {
	case v.IsPair():
		for i := int64(1); v.IsPair() && i <= maxElements; i, v = i+1, v.Cdr() {
			if offerValue(view.IndexName(i), v.Car()) {
				return
			}
		}
		if v != Nil {
			offerValue("tail", v)
		}
	case guest.Is[builtin.Vector](v):
		offerElements(builtin.ItemsOf(v), len(builtin.ItemsOf(v)), 1)
	case builtin.IsArray(v):
		offerElements(builtin.ItemsOf(v), len(builtin.ItemsOf(v)), 0)
	case guest.Is[*data.GrowingVector](v):
		offerElements(guest.As[*data.GrowingVector](v).Slots, guest.As[*data.GrowingVector](v).Used, 1)
	case guest.Is[*data.Object](v):
		o := guest.As[*data.Object](v)
		for i := 0; i < o.Used && !offerValue(builtin.Princ(o.Slots[i]), o.Slots[i+1]); {
			i += 2
		}
	case guest.Is[*data.HashTable](v):
		offerEntries(guest.As[*data.HashTable](v).Entries())
	case guest.Is[builtin.Record](v):
		offerEntries(builtin.RecordEntries(guest.As[builtin.Record](v)))
	}
}

func offerElements(items []Value, n int, origin int64) {
	for i := 0; i < n && !offerValue(view.IndexName(origin+int64(i)), items[i]); {
		i++
	}
}

func offerEntries(entries Value) {
	for entries.IsPair() && !offerValue(builtin.Show(entries.Car().Car()), entries.Car().Cdr()) {
		entries = entries.Cdr()
	}
}
