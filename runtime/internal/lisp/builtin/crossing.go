package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
)

// Values to and from the host's messages.

// WriteValue returns why v cannot cross, or "". After a failure w is of no use.
//
//telos:busy
func WriteValue(w *message.Writer, v Value) string {
	switch {
	case v == Nil:
		w.Tag(boundary.TagNil)
	case v == T:
		w.Tag(boundary.TagTrue)
	case v.IsInt():
		w.Int(v.Int())
	case guest.Is[*object.Symbol](v):
		w.Text(boundary.TagSymbol, guest.As[*object.Symbol](v).Name)
	case data.IsFloat(v):
		w.Float(data.FloatOf(v))
	case guest.Is[data.Big](v):
		writeBig(w, v)
	case data.IsString(v):
		w.Text(boundary.TagString, data.TextOf(v))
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
	b, magnitude := guest.As[data.Big](v), uint64(0)
	for i := 1; i < len(b) && len(b) == 9; i++ {
		magnitude = magnitude<<8 | uint64(b[i])
	}
	if len(b) == 9 && magnitude-uint64(b[0]) < 1<<63 {
		w.Int(int64(data.BigSide(v)) * int64(magnitude))
	} else {
		w.Text(boundary.TagBig, guest.As[string](v))
	}
}

func writeParts(w *message.Writer, v Value) string {
	switch {
	case v.IsPair():
		return WriteList(w, v)
	case IsArray(v):
		return writeArray(w, v, 0, 0)
	case guest.Is[*data.HashTable](v):
		return writeMap(w, guest.As[*data.HashTable](v).Entries())
	case guest.Is[Record](v):
		return writeMap(w, RecordEntries(guest.As[Record](v)))
	case data.IsContainer(v):
		return writeContainer(w, v)
	}
	return Show(v) + " has no form in Go"
}

//telos:busy
func WriteList(w *message.Writer, l Value) string {
	place, n := w.Begin(boundary.TagList, 0), 0
	for ; l.IsPair(); n++ {
		if n&object.LongList == object.LongList && object.Circles(n, l) {
			return "it is cyclic"
		}
		if problem := WriteValue(w, l.Car()); problem != "" {
			return problem
		}
		l = l.Cdr()
	}
	if l == Nil {
		w.SetCount(place, boundary.TagList, uint32(n))
		return ""
	}
	w.SetCount(place, boundary.TagDotted, uint32(n+1))
	return WriteValue(w, l)
}

// writeArray writes the part that the indexes before axis select.
func writeArray(w *message.Writer, array Value, axis, part int) string {
	if axis == rankOf(array) {
		return WriteValue(w, ItemsOf(array)[part])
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
	w.Begin(boundary.TagMap, uint32(object.Length(entries)))
	problem := ""
	for ; entries.IsPair() && problem == ""; entries = entries.Cdr() {
		if problem = WriteValue(w, entries.Car().Car()); problem == "" {
			problem = WriteValue(w, entries.Car().Cdr())
		}
	}
	return problem
}

// writeContainer writes an object as a map and a vector as an array. Their parts
// are what they would be in JSON, so NIL is false.
func writeContainer(w *message.Writer, v Value) string {
	var n int
	if guest.Is[*data.Object](v) {
		n = guest.As[*data.Object](v).Used
		w.Begin(boundary.TagMap, uint32(n/2))
	} else {
		n = guest.As[*data.GrowingVector](v).Used
		w.Begin(boundary.TagArray, uint32(n))
	}
	slots := data.ContainerSlots(v)
	for i := range n {
		guest.Poll()
		switch part := slots[i]; part {
		case Nil, jsonFalse:
			w.Tag(boundary.TagFalse)
		case jsonNull:
			w.Tag(boundary.TagNil)
		default:
			if problem := WriteValue(w, part); problem != "" {
				return problem
			}
		}
	}
	return ""
}

// ReadValue takes a note as the line and column of a list in source, if that is not nil.
//
//telos:busy
func ReadValue(r *message.Reader, source *object.Source) Value {
	note := int64(0)
	if r.Tag() == boundary.TagNote {
		note = r.Int()
	}
	switch tag := r.Tag(); tag {
	case boundary.TagInt:
		return data.MakeInt(r.Int())
	case boundary.TagFloat:
		return data.MakeFloat(r.Float())
	case boundary.TagBig:
		return readBig(r.Text())
	case boundary.TagString:
		return data.NewString(r.Text())
	case boundary.TagJSON:
		return parseJSON(r.Text())
	case boundary.TagSymbol:
		return readSymbol(r)
	case boundary.TagList, boundary.TagDotted:
		return readList(r, source, note)
	case boundary.TagArray:
		v := make(Vector, r.Count())
		for i := range v {
			v[i] = ReadValue(r, source)
		}
		return guest.Box(v)
	case boundary.TagMap:
		t := data.NewHashTable(true)
		for range r.Count() {
			t.Put(ReadValue(r, source), ReadValue(r, source))
		}
		return guest.Box(t)
	default:
		r.Skip()
		return object.Bool(tag == boundary.TagTrue)
	}
}

// lastSymbol saves most of the look-ups for facts, whose heads repeat.
var lastSymbol *object.Symbol

func readSymbol(r *message.Reader) Value {
	if lastSymbol == nil || !r.Is(lastSymbol.Name) {
		lastSymbol = object.InternSymbol(r.Text())
	}
	return lastSymbol.Value()
}

func readBig(encoded string) Value {
	if len(encoded) > 1+boundary.MaxIntegerBits/8 {
		return data.BigResultOf(boundary.TooBig)
	}
	return data.IntegerOf([]byte(encoded), len(encoded))
}

//telos:busy
func readList(r *message.Reader, source *object.Source, note int64) Value {
	dotted, n := r.Tag() == boundary.TagDotted, r.Count()
	if n == 0 {
		return Nil
	}
	first := object.List1(Nil)
	if source != nil && note != 0 {
		object.NotePlace(first, object.PlaceIn(source, uint32(note>>32), uint32(note)))
	}
	first.SetCar(ReadValue(r, source))
	for last := first; n > 1; n-- {
		if v := ReadValue(r, source); dotted && n == 2 {
			last.SetCdr(v)
		} else {
			last = object.Extend(last, v)
		}
	}
	return first
}
