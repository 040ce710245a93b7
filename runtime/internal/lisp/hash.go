package lisp

import (
	"math"

	"github.com/telos/telos/internal/guest"
)

// Hashes of values, which depend on no address.

func scatter(x uint64) uint32 { return uint32((x ^ x>>32) * 0x9E3779B97F4A7C15 >> 32) }

//telos:inline
func hashText(s string) uint32 {
	guest.Charge(int64(len(s) >> 4))
	h := uint64(len(s))
	for at := 0; at < len(s); at += 8 {
		h = (h ^ h>>29 ^ wordAt(s, at)) * 0x9E3779B97F4A7C15
	}
	return scatter(h)
}

// hashInteger keeps consecutive integers' chains in one cache line.
//
//telos:inline
func hashInteger(n int64) uint32 { return scatter(uint64(n>>4)) + uint32(n&15) }

// hashAtom is the same for any two atoms that are EQUAL.
//
//telos:inline
func hashAtom(v Value) uint32 {
	switch {
	case v.IsInt() && uint64(v.Int()+1<<53) <= 1<<54:
		return hashInteger(v.Int())
	case guest.Is[*Symbol](v):
		return guest.As[*Symbol](v).Hash
	}
	return hashOtherAtom(v)
}

//telos:noinline
//telos:busy
func hashOtherAtom(v Value) uint32 {
	switch {
	case IsSymbol(v):
		return SymbolOf(v).Hash
	case isString(v):
		return hashText(textOf(v))
	case !isNumber(v):
		return 0
	}
	x := floatOf(v)
	switch {
	case math.Abs(x) <= 1<<53 && x == math.Floor(x):
		return hashInteger(int64(x))
	case guest.Is[Big](v) && math.Abs(x) > math.MaxFloat64:
		return hashText(guest.As[string](v))
	}
	return scatter(math.Float64bits(x))
}

// hashList looks at the start of a list only, so it ends on any.
//
//telos:busy
func hashList(l Value, width int) uint32 {
	h := uint32(1)
	for n := 0; l.IsPair() && n < width; n++ {
		if item := l.Car(); item.IsPair() {
			h = scatter(uint64(h)<<32 | uint64(hashList(item, width/3)))
		} else {
			h = scatter(uint64(h)<<32 | uint64(hashAtom(item)))
		}
		guest.Charge(1)
		l = l.Cdr()
	}
	return h + hashAtom(l)
}
