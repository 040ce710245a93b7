package data

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// hashInteger keeps consecutive integers' chains in one cache line.
//
//telos:inline
func hashInteger(n int64) uint32 { return object.Scatter(uint64(n>>4)) + uint32(n&15) }

// hashAtom is the same for any two atoms that are EQUAL.
//
//telos:inline
func hashAtom(v Value) uint32 {
	switch {
	case v.IsInt() && uint64(v.Int()+1<<53) <= 1<<54:
		return hashInteger(v.Int())
	case guest.Is[*object.Symbol](v):
		return guest.As[*object.Symbol](v).Hash
	}
	return hashOtherAtom(v)
}

//telos:noinline
//telos:busy
func hashOtherAtom(v Value) uint32 {
	switch {
	case object.IsSymbol(v):
		return object.SymbolOf(v).Hash
	case IsString(v):
		return object.HashText(TextOf(v))
	case IsContainer(v):
		return hashContainer(v)
	case !IsNumber(v):
		return 0
	}
	x := FloatOf(v)
	switch {
	case math.Abs(x) <= 1<<53 && x == math.Floor(x):
		return hashInteger(int64(x))
	case guest.Is[Big](v) && math.Abs(x) > math.MaxFloat64:
		return object.HashText(guest.As[string](v))
	}
	return object.Scatter(math.Float64bits(x))
}

// hashList looks at the start of a list only, so it ends on any.
//
//telos:busy
func hashList(l Value, width int) uint32 {
	h := uint32(1)
	for n := 0; l.IsPair() && n < width; n++ {
		if item := l.Car(); item.IsPair() {
			h = object.Scatter(uint64(h)<<32 | uint64(hashList(item, width/3)))
		} else {
			h = object.Scatter(uint64(h)<<32 | uint64(hashAtom(item)))
		}
		guest.Charge(1)
		l = l.Cdr()
	}
	return h + hashAtom(l)
}

// hashContainer looks only at the parts that hold no others, so it ends on any. It adds
// their hashes, since the order of an object's keys does not matter.
//
//telos:noinline
func hashContainer(v Value) uint32 {
	h, weight := uint32(0), uint32(1)
	for _, part := range ContainerSlots(v) {
		guest.Charge(1)
		if part != 0 && !IsContainer(part) {
			h += weight * (hashAtom(part) - hashInteger(0))
		}
		if guest.Is[*GrowingVector](v) {
			weight *= 31
		}
	}
	return h
}
