package wire

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/telos/telos/ffi/boundary"
)

// ErrMalformed is the fault of bytes that are not a message.
var ErrMalformed = errors.New("malformed message")

// A Head is a value without the items that it holds, which follow it in the
// message. Code that reads or writes heads in order needs no tree of Values.
type Head struct {
	Kind Kind
	N    int64  // Int and Opaque; a Float's bits; how many items follow, or for a Map how many pairs
	Text string // as in a Value
}

// FloatHead makes a Float.
func FloatHead(x float64) Head { return Head{Kind: Float, N: int64(math.Float64bits(x))} }

// BoolHead makes True or False.
func BoolHead(b bool) Head {
	if b {
		return Head{Kind: True}
	}
	return Head{Kind: False}
}

// Float returns the number in a Float.
func (h Head) Float() float64 { return math.Float64frombits(uint64(h.N)) }

// Append adds the encoding of h to data.
func (h Head) Append(data []byte) []byte {
	le := binary.LittleEndian
	data = append(data, byte(h.Kind))
	switch h.Kind {
	case Int, Opaque, Float:
		return le.AppendUint64(data, uint64(h.N))
	case Big, String, Symbol, Error, JSON:
		return AppendText(data[:len(data)-1], h.Kind, h.Text)
	case List, Dotted, Array, Map:
		return le.AppendUint32(data, uint32(h.N))
	default:
		return data
	}
}

// AppendInt adds an Int.
func AppendInt(data []byte, n int64) []byte {
	return binary.LittleEndian.AppendUint64(append(data, byte(Int)), uint64(n))
}

// AppendText adds a value of one of the kinds that have Text.
func AppendText[T string | []byte](data []byte, kind Kind, text T) []byte {
	return append(binary.LittleEndian.AppendUint32(append(data, byte(kind)), uint32(len(text))), text...)
}

// AppendList adds the start of a List, whose n items are to be appended next.
func AppendList(data []byte, n int) []byte {
	return binary.LittleEndian.AppendUint32(append(data, byte(List)), uint32(n))
}

// AppendNote adds a note about the value that is to be appended next.
func AppendNote(data []byte, note int64) []byte {
	return binary.LittleEndian.AppendUint64(append(data, boundary.TagNote), uint64(note))
}

// A Reader gives the heads of a message in order. After a fault it gives only Nil.
type Reader struct {
	data   []byte
	at     int
	failed bool
}

// NewReader starts on data, which it does not copy.
func NewReader(data []byte) Reader { return Reader{data: data} }

// Failed reports whether what has been read is malformed.
func (r *Reader) Failed() bool { return r.failed }

// End returns ErrMalformed unless all the message has been read, without a fault.
func (r *Reader) End() error {
	if r.failed || r.at != len(r.data) {
		return ErrMalformed
	}
	return nil
}

func (r *Reader) fail() Head {
	r.failed, r.at = true, len(r.data)
	return Head{}
}

// Word reads the next value if it has the given tag, which is that of an Int or a note.
func (r *Reader) Word(tag Kind) (n int64, ok bool) {
	rest := r.data[r.at:]
	if len(rest) < 9 || Kind(rest[0]) != tag {
		return 0, false
	}
	r.at += 9
	return int64(binary.LittleEndian.Uint64(rest[1:])), true
}

// Note reads the note about the next value, or returns 0 if it has none.
func (r *Reader) Note() int64 {
	note, _ := r.Word(boundary.TagNote)
	return note
}

// List reads the start of a List, if that is next, and returns how many items it has, or -1.
func (r *Reader) List() int {
	rest := r.data[r.at:]
	if len(rest) < 5 || Kind(rest[0]) != List {
		return -1
	}
	r.at += 5
	return int(min(uint64(binary.LittleEndian.Uint32(rest[1:])), uint64(len(rest))))
}

// Bytes reads the next value if it is text of the given kind. The result shares the message.
func (r *Reader) Bytes(kind Kind) (text []byte, ok bool) {
	rest := r.data[r.at:]
	if len(rest) < 5 || Kind(rest[0]) != kind {
		return nil, false
	}
	n := binary.LittleEndian.Uint32(rest[1:])
	if uint64(n) > uint64(len(rest)-5) {
		return nil, false
	}
	r.at += 5 + int(n)
	return rest[5:][:n], true
}

// Next reads a head, which does not share the message.
func (r *Reader) Next() Head {
	rest := r.data[r.at:]
	if len(rest) == 0 {
		return r.fail()
	}
	switch kind := Kind(rest[0]); kind {
	case Nil, False, True:
		r.at++
		return Head{Kind: kind}
	case Int, Opaque, Float:
		if n, ok := r.Word(kind); ok {
			return Head{Kind: kind, N: n}
		}
	case Big, String, Symbol, Error, JSON:
		if text, ok := r.Bytes(kind); ok {
			return Head{Kind: kind, Text: string(text)}
		}
	case List, Dotted, Array, Map:
		if len(rest) < 5 {
			break
		}
		// Every item takes a byte, which bounds what a false count can make a reader allocate.
		if n := int64(binary.LittleEndian.Uint32(rest[1:])); n <= int64(len(rest)-5) && (kind != Dotted || n > 0) {
			r.at += 5
			return Head{Kind: kind, N: n}
		}
	}
	return r.fail()
}
