package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// A jsonWriter writes values as JSON. After a problem it writes nothing more.
type jsonWriter struct {
	b       *text.Builder
	depth   int
	problem string
}

// ToJSON gives the value of type t at a place as JSON.
func ToJSON(t *Type, object guest.Ref, offset uint32) string {
	w := &jsonWriter{b: text.NewJSONBuilder()}
	w.value(t, object, offset)
	if w.problem != "" {
		Raise(w.problem)
	}
	return w.b.Text()
}

// serveJSON is Serve for the embedder's CallJSON.
func serveJSON(r *message.Reader, entry *Entry) {
	record := heap.New(entry.Record.Layout)
	f := entry.Record.Fields
	for ; f != nil && (f.Next != nil || !entry.Result); f = f.Next {
		if problem := readJSON(r.Text(), f.Type, record, dataOffset+f.Offset); problem != "" {
			message.Refuse(int(f.Number)+1, problem)
			return
		}
	}
	guest.Func[func(guest.Ref, uint32)](entry.Adapter)(record, dataOffset)
	w := &jsonWriter{b: text.NewJSONBuilder()}
	if entry.Result {
		w.value(f.Type, record, dataOffset+f.Offset)
	} else {
		w.b.Write("null")
	}
	if w.problem != "" {
		message.Refuse(0, w.problem)
		return
	}
	reply := message.NewWriter()
	reply.Bytes(boundary.TagJSON, guest.RefOf(w.b.Bytes), abi.HeaderSize, uint32(w.b.Used))
	reply.Return()
}

//telos:busy
func (w *jsonWriter) value(t *Type, object guest.Ref, offset uint32) {
	if w.depth > 2*text.MaxDepth {
		w.problem = "the value has a cycle, or nests too deeply for JSON"
	}
	if w.problem != "" {
		return
	}
	w.depth++
	switch t.Kind {
	case KindInteger, KindBoolean, KindChar, KindEnumeration:
		w.ordinal(t, t.load(uint32(object)+offset))
	case KindReal:
		w.b.WriteJSONFloat(realAt(object, offset))
	case KindString:
		w.b.WriteJSONString(stringAt(object, offset))
	case KindRecord:
		w.record(t, object, offset)
	case KindArray:
		w.array(t, object, offset)
	case KindSet:
		w.set(t, object, offset)
	case KindPointer:
		w.pointer(t.Elem, refAt(object, offset))
	default:
		if a := refAt(object, offset); t.Kind == KindTable && t.hasNamedKeys() {
			w.table(t, a)
		} else {
			w.row(t.Elem, uint32(lengthOf(a)), a, DynamicElements)
		}
	}
	w.depth--
}

func (w *jsonWriter) ordinal(t *Type, n int64) {
	switch t.Kind {
	case KindInteger:
		w.b.WriteInteger(n, 1)
	case KindBoolean:
		w.b.Write(t.show(n))
	default:
		w.b.WriteJSONString(t.nameOf(n))
	}
}

// nameOf is show, but gives a character as itself.
func (t *Type) nameOf(n int64) string {
	if t.Kind == KindChar {
		return CharString(byte(n))
	}
	return t.show(n)
}

// end closes an array or an object, whose items have each been followed by a comma.
//
//telos:inline
func (w *jsonWriter) end(bracket byte) {
	if w.b.Bytes[w.b.Used-1] == ',' {
		w.b.Used--
	}
	w.b.Put(bracket)
}

//telos:busy
func (w *jsonWriter) record(t *Type, object guest.Ref, offset uint32) {
	w.b.Put('{')
	for f := t.Fields; f != nil; f = f.Next {
		if f.active(uint32(object) + offset) {
			w.b.WriteJSONString(f.Name)
			w.b.Put(':')
			w.value(f.Type, object, offset+f.Offset)
			w.b.Put(',')
		}
	}
	w.end('}')
}

// array writes a string of fixed length without the blanks that pad it.
func (w *jsonWriter) array(t *Type, object guest.Ref, offset uint32) {
	n := t.Index.count()
	if t.Open != 0 {
		n = t.elements(object)
	}
	if t.Short {
		w.b.WriteJSONString(ShortText(t, object, offset))
		return
	}
	if !t.Text {
		w.row(t.Elem, n, object, offset)
		return
	}
	guest.Charge(int64(n >> 3))
	for t.Open == 0 && n > 0 && guest.Load8(uint32(object)+offset+n-1) == ' ' {
		n--
	}
	w.b.WriteJSONString(heap.CopyBytes(object, offset, n))
}

func (w *jsonWriter) row(t *Type, n uint32, object guest.Ref, offset uint32) {
	w.b.Put('[')
	for i := uint32(0); i < n && w.problem == ""; i++ {
		w.value(t, object, offset+i*t.Size)
		w.b.Put(',')
	}
	w.end(']')
}

func (w *jsonWriter) set(t *Type, object guest.Ref, offset uint32) {
	w.b.Put('[')
	for n := nextMember(t, object, offset, t.Index.Low); n <= t.Index.High; n = nextMember(t, object, offset, n+1) {
		w.ordinal(t.Index, n)
		w.b.Put(',')
	}
	w.end(']')
}

func (w *jsonWriter) table(t *Type, table guest.Ref) {
	key, value := t.keyType(), t.Elem.Fields.Next
	w.b.Put('{')
	for i := 0; i < lengthOf(table) && w.problem == ""; i++ {
		if key.Kind == KindString {
			w.b.WriteJSONString(stringAt(table, t.offsetOf(i)))
		} else {
			w.b.WriteJSONString(key.nameOf(key.load(uint32(table) + t.offsetOf(i))))
		}
		w.b.Put(':')
		w.value(value.Type, table, t.offsetOf(i)+value.Offset)
		w.b.Put(',')
	}
	w.end('}')
}

func (w *jsonWriter) pointer(t *Type, target guest.Ref) {
	switch {
	case target == 0:
		w.b.Write("null")
	case role(target) == RoleDisposed:
		w.problem = "the value has a pointer to an object that has been disposed"
	default:
		w.value(t, target, t.valueOffset())
	}
}
