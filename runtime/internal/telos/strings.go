package telos

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/text"
)

// These are the operators of String, and the parts of the routines that also
// take arrays. None keeps a reference to its arguments, which may be buffers.

// Concat is a + b.
func Concat(a, b string) string {
	checkStringLength(int64(len(a)) + int64(len(b)))
	return a + b
}

// CompareStrings orders two strings by their bytes, giving a number below, at or above 0.
func CompareStrings(a, b string) int {
	guest.Charge(int64(min(len(a), len(b)) >> 5))
	return heap.Compare(a, b)
}

// CharString makes a string of one byte.
func CharString(c byte) string { return guest.From[string](guest.RefOf([]byte{c})) }

// StringFrom makes a string of the n characters at a place.
func StringFrom(object guest.Ref, offset, n uint32) string { return heap.CopyBytes(object, offset, n) }

// Characters puts s in a new object, an array of characters of type t.
func Characters(t *Type, s string) guest.Ref {
	if int64(len(s)) > t.Index.High-t.Index.Low+1 {
		Raise("a string of " + decimal(int64(len(s))) + " bytes does not fit " + t.Name)
	}
	var object guest.Ref
	if t.Open != 0 {
		object = newVector(t, uint32(len(s)))
	} else {
		object = heap.New(t.Layout)
		guest.Fill(uint32(object)+dataOffset, ' ', t.Size)
	}
	guest.Copy(uint32(object)+t.valueOffset(), guest.Data(s), uint32(len(s)))
	return object
}

// CopyString is Copy for a string.
func CopyString(s string, index, count int) string {
	from := min(max(index, 1)-1, len(s))
	return s[from : from+max(min(count, len(s)-from), 0)]
}

// InsertString gives s with part put in before an index.
func InsertString(part, s string, index int) string {
	at := min(max(index, 1)-1, len(s))
	return Concat(Concat(s[:at], part), s[at:])
}

// DeleteString gives s without count bytes from an index on.
func DeleteString(s string, index, count int) string {
	if index < 1 || index > len(s) || count < 0 {
		index, count = 1, 0
	}
	return s[:index-1] + s[index-1+min(count, len(s)-index+1):]
}

// ErrorMessage returns the message of the latest RunError.
func ErrorMessage() string { return errorMessage }

// StringCaseError reports a string for which a case statement has no arm.
//
//telos:noreturn
func StringCaseError(s string) { Raise("no case label matches " + quoted(s)) }

// ReadString reads the rest of the line, but not its end.
func ReadString(f *File) string {
	f.need(reading)
	b := text.NewBuilder()
	for f.look() >= 0 {
		b.Put(byte(f.take()))
	}
	return b.Text()
}

// WriteText writes all of s, at the right of a field.
func WriteText(f *File, s string, width int32) { f.writeText(s, max(width, int32(len(s)))) }

// WriteName writes the name of a constant at the left of a field, as Free Pascal does.
func WriteName(f *File, name string, width int32) {
	WriteText(f, name, 0)
	f.repeat(' ', max(width, 0)-int32(len(name)))
}

// ShortText gives the string[n] at a place as a String.
func ShortText(t *Type, object guest.Ref, offset uint32) string {
	return heap.CopyBytes(object, offset+1, min(uint32(guest.Load8(uint32(object)+offset)), t.Size-1))
}

// Shorten puts as much of s as fits into a new object, a string[n] of type t.
func Shorten(t *Type, s string) guest.Ref {
	object := heap.New(t.Layout)
	storeShort(t, object, dataOffset, s)
	return object
}

func storeShort(t *Type, object guest.Ref, offset uint32, s string) {
	n := min(uint32(len(s)), t.Size-1)
	guest.Store8(uint32(object)+offset, uint8(n))
	message.Copy(uint32(object)+offset+1, guest.Data(s), n)
}
