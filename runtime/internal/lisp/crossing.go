package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/message"
)

// Values to and from the host's messages.

// writeValue returns why v cannot cross, or "". After a failure w is of no use.
//
//telos:busy
func writeValue(w *message.Writer, v Value) string {
	switch {
	case v == Nil:
		w.Tag(boundary.TagNil)
	case v == T:
		w.Tag(boundary.TagTrue)
	case v.IsInt():
		w.Int(v.Int())
	case guest.Is[*Symbol](v):
		w.Text(boundary.TagSymbol, guest.As[*Symbol](v).Name)
	case isFloat(v):
		w.Float(floatOf(v))
	case guest.Is[Big](v):
		writeBig(w, v)
	case isString(v):
		w.Text(boundary.TagString, textOf(v))
	case !w.Enter(v):
		return "it is cyclic"
	default:
		problem := writeParts(w, v)
		w.Leave()
		return problem
	}
	return ""
}

func writeBig(w *message.Writer, v Value) {
	b, magnitude := guest.As[Big](v), uint64(0)
	for i := 1; i < len(b) && len(b) == 9; i++ {
		magnitude = magnitude<<8 | uint64(b[i])
	}
	if len(b) == 9 && magnitude-uint64(b[0]) < 1<<63 {
		w.Int(int64(bigSide(v)) * int64(magnitude))
	} else {
		w.Text(boundary.TagBig, guest.As[string](v))
	}
}

func writeParts(w *message.Writer, v Value) string {
	switch {
	case v.IsPair():
		return writeList(w, v)
	case isArray(v):
		return writeArray(w, v, 0, 0)
	case guest.Is[*HashTable](v):
		return writeMap(w, guest.As[*HashTable](v).Entries())
	case guest.Is[Record](v):
		r, entries := guest.As[Record](v), Nil
		for i, names := 1, cdr(r[0]); i < len(r); i++ {
			entries, names = guest.Cons(guest.Cons(car(names), r[i]), entries), cdr(names)
		}
		return writeMap(w, reverseInPlace(entries))
	}
	return Show(v) + " has no form in Go"
}

//telos:busy
func writeList(w *message.Writer, l Value) string {
	place, n := w.Begin(boundary.TagList, 0), 0
	for ; l.IsPair(); n++ {
		if n&longList == longList && circles(n, l) {
			return "it is cyclic"
		}
		if problem := writeValue(w, l.Car()); problem != "" {
			return problem
		}
		l = l.Cdr()
	}
	if l == Nil {
		w.SetCount(place, boundary.TagList, uint32(n))
		return ""
	}
	w.SetCount(place, boundary.TagDotted, uint32(n+1))
	return writeValue(w, l)
}

// writeArray writes the part that the indexes before axis select.
func writeArray(w *message.Writer, array Value, axis, part int) string {
	if axis == rankOf(array) {
		return writeValue(w, itemsOf(array)[part])
	}
	size := dimensionOf(array, axis)
	w.Begin(boundary.TagArray, uint32(size))
	for i := range size {
		if problem := writeArray(w, array, axis+1, part*size+i); problem != "" {
			return problem
		}
	}
	return ""
}

func writeMap(w *message.Writer, entries Value) string {
	w.Begin(boundary.TagMap, uint32(length(entries)))
	problem := ""
	for ; entries.IsPair() && problem == ""; entries = entries.Cdr() {
		if problem = writeValue(w, entries.Car().Car()); problem == "" {
			problem = writeValue(w, entries.Car().Cdr())
		}
	}
	return problem
}

// readValue takes a note as the line and column of a list in source, if that is not nil.
//
//telos:busy
func readValue(r *message.Reader, source *Source) Value {
	note := int64(0)
	if r.Tag() == boundary.TagNote {
		note = r.Int()
	}
	switch tag := r.Tag(); tag {
	case boundary.TagInt:
		return makeInt(r.Int())
	case boundary.TagFloat:
		return MakeFloat(r.Float())
	case boundary.TagBig:
		return readBig(r.Text())
	case boundary.TagString:
		return NewString(r.Text())
	case boundary.TagSymbol:
		return readSymbol(r)
	case boundary.TagList, boundary.TagDotted:
		return readList(r, source, note)
	case boundary.TagArray:
		v := make(Vector, r.Count())
		for i := range v {
			v[i] = readValue(r, source)
		}
		return guest.Box(v)
	case boundary.TagMap:
		t := NewHashTable(true)
		for range r.Count() {
			t.Put(readValue(r, source), readValue(r, source))
		}
		return guest.Box(t)
	default:
		r.Skip()
		return Bool(tag == boundary.TagTrue)
	}
}

// lastSymbol saves most of the look-ups for facts, whose heads repeat.
var lastSymbol *Symbol

func readSymbol(r *message.Reader) Value {
	if lastSymbol == nil || !r.Is(lastSymbol.Name) {
		lastSymbol = intern(r.Text())
	}
	return lastSymbol.Value()
}

func readBig(encoded string) Value {
	if len(encoded) > 1+boundary.MaxIntegerBits/8 {
		return bigResultOf(boundary.TooBig)
	}
	return integerOf([]byte(encoded), len(encoded))
}

//telos:busy
func readList(r *message.Reader, source *Source, note int64) Value {
	dotted, n := r.Tag() == boundary.TagDotted, r.Count()
	if n == 0 {
		return Nil
	}
	first := list1(Nil)
	if source != nil && note != 0 {
		notePlace(first, placeIn(source, uint32(note>>32), uint32(note)))
	}
	first.SetCar(readValue(r, source))
	for last := first; n > 1; n-- {
		if v := readValue(r, source); dotted && n == 2 {
			last.SetCdr(v)
		} else {
			last = extend(last, v)
		}
	}
	return first
}
