package telos

import (
	"math"

	"github.com/telos/telos/internal/guest"
)

// Order compares the values of type t at two places, giving a number below, at
// or above 0. The first part that differs decides. Objects keep their order of
// birth, so that is the order of pointers.
//
//telos:inline
func Order(t *Type, x guest.Ref, xOffset uint32, y guest.Ref, yOffset uint32) int {
	if t.Kind == KindInteger && t.Size == 4 {
		return sign(int64(int32(guest.Load32(uint32(x)+xOffset))), int64(int32(guest.Load32(uint32(y)+yOffset))))
	}
	if t.isSimple() {
		return orderSimple(t, uint32(x)+xOffset, uint32(y)+yOffset)
	}
	return orderParts(t, x, xOffset, y, yOffset)
}

// isSimple reports whether a value of t has no parts that are compared one by one.
//
//telos:inline
func (t *Type) isSimple() bool {
	return t.Kind != KindArray && t.Kind != KindRecord && t.Kind < KindList
}

//telos:noinline
//telos:busy
func orderSimple(t *Type, x, y uint32) int {
	var a, b int64
	switch t.Kind {
	case KindString:
		return CompareStrings(stringAt(0, x), stringAt(0, y))
	case KindSet:
		return int(Compare(x, y, t.Size))
	case KindReal:
		a, b = realRank(x), realRank(y)
	default:
		a, b = t.load(x), t.load(y)
	}
	return sign(a, b)
}

// sign gives that of a - b.
//
//telos:inline
func sign(a, b int64) int {
	if a < b {
		return -1
	}
	if a > b {
		return 1
	}
	return 0
}

// realRank gives the real at an address a number that is in the same order. The two zeros get one.
func realRank(at uint32) int64 {
	bits := int64(guest.Load64(at))
	if bits < 0 {
		return -(bits & math.MaxInt64)
	}
	return bits
}

//telos:busy
func orderParts(t *Type, x guest.Ref, xOffset uint32, y guest.Ref, yOffset uint32) int {
	switch {
	case t.Less != 0:
		less := guest.Func[func(guest.Ref, uint32, guest.Ref, uint32) bool](t.Less)
		if less(x, xOffset, y, yOffset) {
			return -1
		} else if less(y, yOffset, x, xOffset) {
			return 1
		}
		return 0
	case t.Kind == KindRecord:
		for f := t.Fields; f != nil; f = f.Next {
			guest.Charge(1)
			if f.Bound || f.Variant != nil && !f.active(uint32(x)+xOffset) {
				continue
			}
			if order := Order(f.Type, x, xOffset+f.Offset, y, yOffset+f.Offset); order != 0 {
				return order
			}
		}
		return 0
	case t.Short:
		return CompareStrings(ShortText(t, x, xOffset), ShortText(t, y, yOffset))
	case t.Kind == KindArray:
		return orderRows(t.Elem, int(t.Index.count()), x, xOffset, y, yOffset)
	}
	a, b := refAt(x, xOffset), refAt(y, yOffset)
	if order := orderRows(t.Elem, min(lengthOf(a), lengthOf(b)), a, DynamicElements, b, DynamicElements); order != 0 {
		return order
	}
	return lengthOf(a) - lengthOf(b)
}

func orderRows(t *Type, n int, x guest.Ref, xOffset uint32, y guest.Ref, yOffset uint32) int {
	for i := range uint32(n) {
		guest.Poll()
		if order := Order(t, x, xOffset+i*t.Size, y, yOffset+i*t.Size); order != 0 {
			return order
		}
	}
	return 0
}

// IndexOf returns the index of the first element of a that equals the value at a place, or -1.
//
//telos:busy
func IndexOf(a, object guest.Ref, offset uint32) int {
	for i := range lengthOf(a) {
		guest.Poll()
		if t := typeOf(a); Order(t.Elem, a, t.offsetOf(i), object, offset) == 0 {
			return i
		}
	}
	return -1
}

// Sort merges ever longer runs between two copies of a, so a is unchanged if a capsule's LT fails.
func Sort(a guest.Ref) {
	n := lengthOf(a)
	if n < 2 {
		return
	}
	t := typeOf(a)
	from, to := ArrayFrom(t, a, DynamicElements, n), newDynamic(t, n, n)
	for run := int64(1); run < int64(n); run *= 2 {
		for start := int64(0); start < int64(n); start += 2 * run {
			merge(t, to, from, int(start), int(min(start+run, int64(n))), int(min(start+2*run, int64(n))))
		}
		from, to = to, from
	}
	moveRow(t.Elem, min(n, lengthOf(a)), a, DynamicElements, from, DynamicElements)
}

// merge joins the run from start to middle with the one from there to end.
//
//telos:busy
func merge(t *Type, to, from guest.Ref, start, middle, end int) {
	left, right := start, middle
	for i := start; i < end; i++ {
		guest.Poll()
		next := left
		if left == middle || right < end && Order(t.Elem, from, t.offsetOf(right), from, t.offsetOf(left)) < 0 {
			next = right
			right++
		} else {
			left++
		}
		moveElement(t, to, i, from, next)
	}
}
