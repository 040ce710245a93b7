package builtin

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/numeric"
	"github.com/telos/telos/runtime/internal/text"
)

// A JSONWriter makes the JSON of a value. Each method that writes reports whether it could.
type JSONWriter struct {
	Out     *text.Builder
	depth   int
	indent  int // blanks for each level, or 0 for one line
	problem string
	path    string // to the part with the problem; it is built on the way back up
}

// NewJSONWriter returns one that writes no white space.
//
//telos:inline
func NewJSONWriter() *JSONWriter { return &JSONWriter{Out: text.NewJSONBuilder()} }

//telos:section Objects, vectors and JSON

// JSONString returns the JSON of `x`. NIL is false, and a symbol is its name. A list
// or an array is an array, and a hash array or a DATATYPE's instance is an object. With
// `indent`, up to 10, each item has a line, and each level that many more blanks. The error for what has
// no JSON, such as a function, an infinity or a cycle, gives its path.
//
//telos:builtin JSON-STRING
//telos:parameters x &optional indent
//telos:raises NOT-NUMBER JSON
func JSONString(v, indent Value) Value {
	w := NewJSONWriter()
	if indent != Nil {
		w.indent = int(min(max(data.SmallArgument(indent), 0), 10))
	}
	if !w.Write(v) {
		return eval.Raise("JSON", w.Problem(), Unbound)
	}
	return data.NewString(w.Out.Text())
}

// Problem says why the value has no JSON, and in which part.
func (w *JSONWriter) Problem() string {
	if w.path == "" {
		return w.problem
	}
	return w.problem + ", at (REF x" + w.path + ")"
}

//telos:noinline
func (w *JSONWriter) refuse(problem string) bool {
	w.problem, w.path = problem, ""
	return false
}

// refusedAt adds a key to the path of a problem, unless that is long or of no use.
//
//telos:noinline
func (w *JSONWriter) refusedAt(key Value) bool {
	const longest = 20
	if w.depth <= longest {
		w.path = " " + Show(key) + w.path
		w.depth--
	}
	return false
}

// Write writes any value.
//
//telos:busy
func (w *JSONWriter) Write(v Value) bool {
	switch {
	case guest.Is[string](v):
		w.Out.WriteJSONString(guest.As[string](v))
	case v.IsInt():
		w.Out.WriteInteger(v.Int(), 1)
	case guest.Is[*data.Object](v):
		return w.writeObject(guest.As[*data.Object](v))
	case guest.Is[*data.GrowingVector](v):
		return w.writeItems(guest.As[*data.GrowingVector](v).Slots, guest.As[*data.GrowingVector](v).Used)
	case v == T:
		w.Out.Write("true")
	case v == Nil || v == jsonFalse:
		w.Out.Write("false")
	case v == jsonNull:
		w.Out.Write("null")
	case data.IsString(v):
		w.Out.WriteJSONString(data.TextOf(v))
	case data.IsFloat(v) && numeric.Finite(data.FloatOf(v)):
		w.Out.WriteJSONFloat(data.FloatOf(v))
	default:
		return w.writeOther(v)
	}
	return true
}

//telos:noinline
func (w *JSONWriter) writeOther(v Value) bool {
	switch {
	case guest.Is[*object.Symbol](v):
		w.Out.WriteJSONString(bareName(v))
	case guest.Is[data.Big](v):
		w.Out.Write(data.BigToDecimal(guest.As[data.Big](v)))
	case v.IsPair() && isProperList(v):
		return w.Write(MakeVector(v))
	case guest.Is[*Grid](v):
		return w.Write(nestedItems(v, 0, 0))
	case IsArray(v):
		return w.writeItems(ItemsOf(v), len(ItemsOf(v)))
	case guest.Is[*data.HashTable](v):
		return w.writeEntries(guest.As[*data.HashTable](v).Entries())
	case guest.Is[Record](v):
		return w.writeEntries(RecordEntries(guest.As[Record](v)))
	default:
		return w.refuse(Show(v) + " has no form in JSON")
	}
	return true
}

// isProperList reports whether l ends, and in NIL.
func isProperList(l Value) bool {
	for n := 0; l.IsPair(); n++ {
		guest.Charge(1)
		if n&object.LongList == object.LongList && object.Circles(n, l) {
			return false
		}
		l = l.Cdr()
	}
	return l == Nil
}

// nestedItems returns, as vectors of vectors, the part of an array that the indexes before axis select.
func nestedItems(array Value, axis, part int) Value {
	if axis == rankOf(array) {
		return ItemsOf(array)[part]
	}
	size := dimensionOf(array, axis)
	g := data.NewGrowingVector(size)
	for i := range size {
		g.Push(nestedItems(array, axis+1, part*size+i))
	}
	return guest.Box(g)
}

// writeEntries writes pairs of a key and its value as an object.
func (w *JSONWriter) writeEntries(entries Value) bool {
	o := data.NewObject(0)
	for ; entries.IsPair(); entries = entries.Cdr() {
		guest.Poll()
		var name string
		switch key := entries.Car().Car(); {
		case object.IsSymbol(key):
			name = keyName(key)
		case data.IsString(key) || data.IsNumber(key):
			name = Princ(key)
		default:
			return w.refuse(Show(key) + " cannot be a key in JSON")
		}
		if o.Find(name) >= 0 {
			return w.refuse("two keys would both be " + Show(data.NewString(name)) + " in JSON")
		}
		o.Add(name, entries.Car().Cdr())
	}
	return w.writeObject(o)
}

//telos:inline
func (w *JSONWriter) open(bracket byte) bool {
	if w.depth == text.MaxDepth {
		return w.refuse("the value contains itself, or nests more than 10000 deep")
	}
	w.depth++
	w.Out.Put(bracket)
	return true
}

// separate goes before each item or key.
//
//telos:inline
func (w *JSONWriter) separate(first bool) {
	if !first {
		w.Out.Put(',')
	}
	if w.indent > 0 {
		w.newLine()
	}
}

//telos:inline
func (w *JSONWriter) close(bracket byte, empty bool) bool {
	w.depth--
	if w.indent > 0 && !empty {
		w.newLine()
	}
	w.Out.Put(bracket)
	return true
}

//telos:noinline
func (w *JSONWriter) newLine() {
	guest.Charge(int64(w.depth * w.indent / 2))
	w.Out.Put('\n')
	for range w.depth * w.indent {
		w.Out.Put(' ')
	}
}

//telos:noinline
//telos:busy
func (w *JSONWriter) writeItems(items []Value, n int) bool {
	if !w.open('[') {
		return false
	}
	for i := range n {
		guest.Poll()
		w.separate(i == 0)
		if !w.Write(items[i]) {
			return w.refusedAt(guest.Int(int64(i) + 1))
		}
	}
	return w.close(']', n == 0)
}

//telos:noinline
//telos:busy
func (w *JSONWriter) writeObject(o *data.Object) bool {
	if !w.open('{') {
		return false
	}
	for slot := 0; slot < o.Used; slot += 2 {
		guest.Poll()
		w.separate(slot == 0)
		w.Out.WriteJSONString(o.Key(slot))
		w.Out.Put(':')
		if w.indent > 0 {
			w.Out.Put(' ')
		}
		if !w.Write(o.Slots[slot+1]) {
			return w.refusedAt(data.NewString(o.Key(slot)))
		}
	}
	return w.close('}', o.Used == 0)
}
