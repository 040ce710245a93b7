package telos

import (
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
)

// Values cross the boundary in the forms that image.Shape lists. The host has
// checked what it sends against the type.

// An Entry is a routine that the embedder may call. Its adapter takes a record
// of the arguments, and leaves any result in the last field.
type Entry struct {
	Record  *Type
	Adapter uint32
	Result  bool
	Words   bool // the record has few fields, all ordinal, so that a call fits the mailbox
}

// Serve answers the embedder's call, given the address of a table of entries.
//
//telos:busy
func Serve(entries uint32) {
	const index = boundary.MailBody + message.CountSize
	if driver.Entry() == boundary.EnterCall && guest.Load32(boundary.MailLength) != 0 {
		if entry := entryAt(entries, message.IntAt(index, 0)); entry.Words {
			serveWords(entry, index+message.IntSize)
			return
		}
	}
	serveMessage(entries, message.Collect())
}

func entryAt(entries uint32, index int64) *Entry {
	return guest.From[*Entry](guest.Ref(guest.Load32(entries + 4*uint32(index))))
}

// serveWords reads the arguments where they lie in the mailbox.
//
//telos:inline
func serveWords(entry *Entry, at uint32) {
	record := heap.NewShort(entry.Record.Layout, 0, guest.Load32(entry.Record.Layout+abi.LayoutSize)-abi.HeaderSize)
	f := entry.Record.Fields
	for ; f != nil && (f.Next != nil || !entry.Result); f = f.Next {
		f.Type.store(uint32(record)+dataOffset+f.Offset, message.IntAt(at, 0))
		at += message.IntSize
	}
	guest.Func[func(guest.Ref, uint32)](entry.Adapter)(record, dataOffset)
	if entry.Result {
		message.ReturnInt(f.Type.load(uint32(record) + dataOffset + f.Offset))
	}
}

//telos:noinline
//telos:busy
func serveMessage(entries uint32, r *message.Reader) {
	r.Count()
	entry := entryAt(entries, r.Int())
	if driver.Entry() == boundary.EnterCallJSON {
		serveJSON(r, entry)
		return
	}
	record := heap.New(entry.Record.Layout)
	f := entry.Record.Fields
	for ; f != nil && (f.Next != nil || !entry.Result); f = f.Next {
		Decode(r, f.Type, record, dataOffset+f.Offset)
	}
	guest.Func[func(guest.Ref, uint32)](entry.Adapter)(record, dataOffset)
	w := message.NewWriter()
	if entry.Result {
		Encode(w, f.Type, record, dataOffset+f.Offset)
	} else {
		w.Tag(boundary.TagNil)
	}
	w.Return()
}

// Encode writes the value of type t, which is not open, at a place.
func Encode(w *message.Writer, t *Type, object guest.Ref, offset uint32) {
	at := uint32(object) + offset
	switch t.Kind {
	case KindReal:
		w.Float(math.Float64frombits(guest.Load64(at)))
	case KindArray:
		EncodeRow(w, t, object, offset, t.Index.count())
	case KindRecord:
		encodeRecord(w, t, object, offset)
	case KindSet:
		encodeSet(w, t, object, offset)
	case KindPointer:
		encodePointer(w, t.Elem, refAt(object, offset))
	case KindString:
		w.Text(boundary.TagString, stringAt(object, offset))
	case KindList, KindTable, KindHeap:
		encodeDynamic(w, t, refAt(object, offset))
	default:
		w.Int(t.load(at))
	}
}

// EncodeRow writes an array of n elements, which are not open.
func EncodeRow(w *message.Writer, t *Type, object guest.Ref, offset, n uint32) {
	if t.Short {
		w.Text(boundary.TagString, ShortText(t, object, offset))
		return
	}
	if t.Text {
		w.Bytes(boundary.TagString, object, offset, n)
		return
	}
	w.Begin(boundary.TagArray, n)
	for i := range n {
		Encode(w, t.Elem, object, offset+i*t.Elem.Size)
	}
}

func encodeDynamic(w *message.Writer, t *Type, a guest.Ref) {
	if !w.Enter(a.Value()) && a != 0 {
		Raise("a cyclic structure cannot be given to Go")
	}
	EncodeRow(w, t, a, DynamicElements, uint32(lengthOf(a)))
	w.Leave()
}

// A field of a variant that is not active crosses as Nil.
func encodeRecord(w *message.Writer, t *Type, object guest.Ref, offset uint32) {
	list, n := w.Begin(boundary.TagList, 0), uint32(0)
	for f := t.Fields; f != nil; f = f.Next {
		if f.active(uint32(object) + offset) {
			Encode(w, f.Type, object, offset+f.Offset)
		} else {
			w.Tag(boundary.TagNil)
		}
		n++
	}
	w.SetCount(list, boundary.TagList, n)
}

func encodeSet(w *message.Writer, t *Type, object guest.Ref, offset uint32) {
	list, n := w.Begin(boundary.TagList, 0), uint32(0)
	for i := range t.Index.count() {
		bit := uint32(t.Index.Low&63) + i
		if guest.Load8(uint32(object)+offset+bit>>3)>>(bit&7)&1 != 0 {
			w.Int(t.Index.Low + int64(i))
			n++
		}
	}
	guest.Charge(int64(t.Size))
	w.SetCount(list, boundary.TagList, n)
}

func encodePointer(w *message.Writer, t *Type, r guest.Ref) {
	if r == 0 {
		w.Tag(boundary.TagNil)
		return
	}
	CheckLive(r)
	if !w.Enter(r.Value()) {
		Raise("a cyclic structure cannot be given to Go")
	}
	w.Begin(boundary.TagList, 1)
	if t.Open == 0 {
		Encode(w, t, r, dataOffset)
	} else {
		EncodeRow(w, t, r, t.valueOffset(), t.elements(r))
	}
	w.Leave()
}

// Decode reads a value of type t, which is not open, into a place.
func Decode(r *message.Reader, t *Type, object guest.Ref, offset uint32) {
	if r.Tag() == boundary.TagNil && t.Kind != KindPointer {
		r.Skip()
		return
	}
	switch t.Kind {
	case KindReal:
		guest.Store64(uint32(object)+offset, math.Float64bits(r.Float()))
	case KindArray:
		decodeRow(r, t, object, offset)
	case KindRecord:
		r.Count()
		for f := t.Fields; f != nil; f = f.Next {
			decodeField(r, f, object, offset)
		}
	case KindSet:
		guest.Fill(uint32(object)+offset, 0, t.Size)
		for range r.Count() {
			bit := r.Int() - t.Index.Low&^63
			Include(uint32(object)+offset, bit, bit)
		}
	case KindPointer:
		target := decodePointer(r, t.Elem)
		guest.StoreRef(uint32(object)+offset, target)
	case KindString:
		storeString(object, offset, r.Text())
	case KindList, KindTable, KindHeap:
		a := newDynamic(t, int(r.Length()), int(r.Length()))
		decodeRow(r, t, a, DynamicElements)
		if t.Kind != KindList {
			a = arrange(t, a)
		}
		guest.StoreRef(uint32(object)+offset, a)
	default:
		t.store(uint32(object)+offset, r.Int())
	}
}

// decodeField drops the value for a variant that the tags read so far rule out,
// since variants share room.
func decodeField(r *message.Reader, f *Field, object guest.Ref, offset uint32) {
	if f.active(uint32(object) + offset) {
		Decode(r, f.Type, object, offset+f.Offset)
		return
	}
	for pending := uint32(1); pending > 0; pending-- {
		switch r.Tag() {
		case boundary.TagNil:
			r.Skip()
		case boundary.TagList, boundary.TagArray:
			pending += r.Count()
		case boundary.TagString:
			r.Text()
		default:
			r.Int()
		}
	}
}

func decodeRow(r *message.Reader, t *Type, object guest.Ref, offset uint32) {
	if t.Short {
		storeShort(t, object, offset, r.Text())
		return
	}
	if t.Text {
		r.Bytes(object, offset)
		return
	}
	for i := range r.Count() {
		Decode(r, t.Elem, object, offset+i*t.Elem.Size)
	}
}

func decodePointer(r *message.Reader, t *Type) guest.Ref {
	if r.Tag() == boundary.TagNil {
		r.Skip()
		return 0
	}
	r.Count()
	if t.Open != 0 {
		return decodeVector(r, t)
	}
	object := heap.New(t.Layout)
	Decode(r, t, object, dataOffset)
	return object
}

// decodeVector reads an array with one open dimension into a new object.
func decodeVector(r *message.Reader, t *Type) guest.Ref {
	object := newVector(t, r.Length())
	decodeRow(r, t, object, t.valueOffset())
	return object
}

// newVector makes an object of n elements for an array with one open dimension.
// It starts at 1 if its index type has room for it from there, else at the least.
func newVector(t *Type, n uint32) guest.Ref {
	low := t.Index.Low
	if t.Index.Kind == KindInteger && low < 0 && int64(n) <= t.Index.High {
		low = 1
	}
	object := heap.NewVector(t.Layout, n)
	guest.Store64(uint32(object)+VectorBounds, uint64(low))
	guest.Store64(uint32(object)+VectorBounds+8, uint64(low+int64(n)-1))
	return object
}
