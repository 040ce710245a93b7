package data

import "github.com/telos/telos/internal/guest"

// A GrowingVector is Lisp's VECTOR, and JSON's array. Its items are the first Used of its Slots.
type GrowingVector struct {
	Slots []Value
	Used  int
}

// NewGrowingVector makes an empty vector with room for so many items.
//
//telos:inline
func NewGrowingVector(room int) *GrowingVector { return &GrowingVector{Slots: newSlots(room)} }

// Push adds an item at the end.
//
//telos:inline
func (g *GrowingVector) Push(v Value) {
	if g.Used == len(g.Slots) {
		g.Slots = doubled(g.Slots, g.Used)
	}
	g.Slots[g.Used] = v
	g.Used++
}

// List returns the items as a new list.
//
//telos:noinline
//telos:busy
func (g *GrowingVector) List() Value {
	items := Nil
	for i := g.Used - 1; i >= 0; i-- {
		guest.Poll()
		items = guest.Cons(g.Slots[i], items)
	}
	return items
}

// IsContainer reports whether v is an object or a vector.
//
//telos:inline
func IsContainer(v Value) bool { return guest.Is[*Object](v) || guest.Is[*GrowingVector](v) }

// ContainerSlots returns the slots of an object or a vector, or else nil. Those not in use hold 0.
func ContainerSlots(v Value) []Value {
	switch {
	case guest.Is[*Object](v):
		return guest.As[*Object](v).Slots
	case guest.Is[*GrowingVector](v):
		return guest.As[*GrowingVector](v).Slots
	}
	return nil
}

// AsList returns a vector's items as a list, and anything else as it is. A built-in
// that searches or copies a list calls it first, and so takes a vector too.
//
//telos:inline
func AsList(v Value) Value {
	if guest.Is[*GrowingVector](v) {
		guest.Seldom()
		return guest.As[*GrowingVector](v).List()
	}
	return v
}

// Elements is what a loop's IN goes over: a list, a vector's items or an object's keys.
//
//telos:builtin %ELEMENTS
//telos:busy
func Elements(v Value) Value {
	if guest.Is[*Object](v) {
		return guest.As[*Object](v).Keys()
	}
	return AsList(v)
}
