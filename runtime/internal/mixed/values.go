package mixed

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/builtin"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/telos"
	"github.com/telos/telos/runtime/internal/text"
)

// Values cross in the messages that TELOS exchanges with Go, so this file does for
// Lisp's values what the host does for Go's. The compiler lets only these kinds of
// type through, and a pointer here only ever holds an open array.

// write adds v to a message as a value of type t, or returns why it is not one.
func write(w *message.Writer, t *telos.Type, v Value) string {
	switch t.Kind {
	case telos.KindPointer:
		w.Begin(boundary.TagList, 1)
		return write(w, t.Elem, v)
	case telos.KindReal:
		if !data.IsNumber(v) || !(math.Abs(data.FloatOf(v)) <= math.MaxFloat64) {
			return misfit(v, t)
		}
		w.Float(data.FloatOf(v))
	case telos.KindString, telos.KindArray, telos.KindList:
		if isText(t) {
			return writeText(w, t, v)
		}
		return writeRow(w, t, v)
	default:
		n := ordinalOf(t, v)
		if n == nil || n.value < t.Low || n.value > t.High {
			return misfit(v, t)
		}
		w.Int(n.value)
	}
	return ""
}

func misfit(v Value, t *telos.Type) string { return builtin.Show(v) + " is not of type " + t.Name }

func decimal(n int64) string { return builtin.Princ(data.MakeInt(n)) }

func isText(t *telos.Type) bool { return t.Kind == telos.KindString || t.Text || t.Short }

type ordinal struct{ value int64 }

// ordinalOf returns the number that v stands for in t's host type, or nil.
func ordinalOf(t *telos.Type, v Value) *ordinal {
	switch {
	case t.Kind == telos.KindInteger && data.IsInteger(v):
		w := message.NewWriter()
		builtin.WriteValue(w, v)
		if r := w.Reader(); r.Tag() == boundary.TagInt {
			return &ordinal{value: r.Int()}
		}
	case t.Kind == telos.KindBoolean && v == object.Nil:
		return new(ordinal)
	case t.Kind == telos.KindBoolean:
		return &ordinal{value: 1}
	case t.Kind == telos.KindChar && data.IsString(v) && len(data.TextOf(v)) == 1:
		return &ordinal{value: int64(data.TextOf(v)[0])}
	case t.Kind == telos.KindEnumeration && (object.IsSymbol(v) || data.IsString(v)):
		name, n := text.SwapCase(builtin.Princ(v), 'a'), int64(0)
		for f := t.Fields; f != nil; f, n = f.Next, n+1 {
			if guest.Charge(1); text.SwapCase(f.Name, 'a') == name {
				return &ordinal{value: n}
			}
		}
	}
	return nil
}

// isFixed reports whether every value of t, a kind of array, has the same number of elements.
func isFixed(t *telos.Type) bool { return t.Kind == telos.KindArray && t.Open == 0 && !t.Short }

// hasRoom reports whether a value of t, a kind of array, can hold n elements.
func hasRoom(t *telos.Type, n int) bool {
	if t.Short {
		return int64(n) <= t.Index.High
	}
	return t.Kind != telos.KindArray || n == 0 || uint64(n-1) <= uint64(t.Index.High-t.Index.Low)
}

// writeText pads a string of fixed length with blanks.
func writeText(w *message.Writer, t *telos.Type, v Value) string {
	if !data.IsString(v) || !hasRoom(t, len(data.TextOf(v))) {
		return misfit(v, t)
	}
	chars := data.TextOf(v)
	if isFixed(t) {
		blanks := make([]byte, int(t.Size)-len(chars))
		for i := range blanks {
			blanks[i] = ' '
		}
		chars += string(blanks)
	}
	w.Text(boundary.TagString, chars)
	return ""
}

func writeRow(w *message.Writer, t *telos.Type, v Value) string {
	items := itemsOf(v)
	if items == nil || !hasRoom(t, len(items)) || isFixed(t) && hasRoom(t, len(items)+1) {
		return misfit(v, t)
	}
	w.Begin(boundary.TagArray, uint32(len(items)))
	for _, item := range items {
		if problem := write(w, t.Elem, item); problem != "" {
			return problem
		}
	}
	return ""
}

// itemsOf returns the items of a proper list or of an array counted from 1, or else nil.
func itemsOf(v Value) []Value {
	if guest.Is[builtin.Vector](v) {
		return []Value(guest.As[builtin.Vector](v))
	}
	n, rest := 0, v
	for ; rest.IsPair(); n, rest = n+1, rest.Cdr() {
		if guest.Charge(1); n&object.LongList == object.LongList && object.Circles(n, rest) {
			return nil
		}
	}
	if rest != object.Nil {
		return nil
	}
	items := make([]Value, n)
	for i := range items {
		items[i], v = object.Car(v), object.Cdr(v)
	}
	return items
}

// read takes a value of type t from a message.
func read(r *message.Reader, t *telos.Type) Value {
	switch t.Kind {
	case telos.KindInteger:
		return data.MakeInt(r.Int())
	case telos.KindBoolean:
		return object.Bool(r.Int() != 0)
	case telos.KindChar:
		return data.NewString(string([]byte{byte(r.Int())}))
	case telos.KindEnumeration:
		f := t.Fields
		for range r.Int() {
			f = f.Next
			guest.Charge(1)
		}
		return object.Intern(text.SwapCase(f.Name, 'a'))
	case telos.KindReal:
		return data.MakeFloat(r.Float())
	case telos.KindPointer:
		return read(r, t.Elem)
	}
	if isText(t) {
		chars := r.Text()
		n := len(chars)
		for isFixed(t) && n > 0 && chars[n-1] == ' ' {
			n--
		}
		return data.NewString(chars[:n])
	}
	items := object.Nil
	for range r.Count() {
		items = guest.Cons(read(r, t.Elem), items)
	}
	return object.ReverseInPlace(items)
}
