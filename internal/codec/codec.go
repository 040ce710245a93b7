// Package codec writes and reads the numbers and strings of which images and
// saved host state are made.
package codec

import (
	"encoding/binary"
	"errors"
)

// ErrDamaged says that the bytes are not what a Writer wrote.
var ErrDamaged = errors.New("its contents are damaged")

// A Writer appends to Data.
type Writer struct{ Data []byte }

// Int writes a number.
func (w *Writer) Int(n int64) { w.Data = binary.AppendVarint(w.Data, n) }

// Count writes how many items follow. Each must take at least a byte.
func (w *Writer) Count(n int) { w.Int(int64(n)) }

// Bool writes a truth value.
func (w *Writer) Bool(b bool) {
	if b {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Bytes writes b with its length.
func (w *Writer) Bytes(b []byte) {
	w.Count(len(b))
	w.Data = append(w.Data, b...)
}

// Text writes s with its length.
func (w *Writer) Text(s string) {
	w.Count(len(s))
	w.Data = append(w.Data, s...)
}

// WriteList writes how many items there are, then each.
func WriteList[T any](w *Writer, items []T, write func(T)) {
	w.Count(len(items))
	for _, item := range items {
		write(item)
	}
}

// A Reader takes untrusted bytes. After the first fault it reads only zeros,
// so a caller need check Err just once, at the end.
type Reader struct {
	data []byte
	err  error
}

// NewReader reads data, which must not change.
func NewReader(data []byte) *Reader { return &Reader{data: data} }

// Err returns the first fault.
func (r *Reader) Err() error { return r.err }

// End is Err, but bytes left over are a fault too.
func (r *Reader) End() error {
	r.Check(len(r.data) == 0)
	return r.err
}

// Check records a fault unless ok, and reports whether all is still well.
func (r *Reader) Check(ok bool) bool {
	if !ok {
		r.data, r.err = nil, ErrDamaged
	}
	return r.err == nil
}

// Int reads a number.
func (r *Reader) Int() int64 {
	n, size := binary.Varint(r.data)
	if !r.Check(size > 0) {
		return 0
	}
	r.data = r.data[size:]
	return n
}

// Below reads a number from 0 up to, and not including, limit.
func (r *Reader) Below(limit int64) int64 {
	n := r.Int()
	if !r.Check(n >= 0 && n < limit) {
		return 0
	}
	return n
}

// Count reads a count, which is never more than the bytes that remain.
func (r *Reader) Count() int {
	n := r.Int()
	if !r.Check(n >= 0 && n <= int64(len(r.data))) {
		return 0
	}
	return int(n)
}

// Bool reads a truth value.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Bytes reads a slice that shares the Reader's data.
func (r *Reader) Bytes() []byte {
	n := r.Count()
	b := r.data[:n:n]
	r.data = r.data[n:]
	return b
}

// Take reads n bytes that have no length before them. They share the Reader's data.
func (r *Reader) Take(n int) []byte {
	if !r.Check(n <= len(r.data)) {
		return nil
	}
	b := r.data[:n:n]
	r.data = r.data[n:]
	return b
}

// Len returns how many bytes remain.
func (r *Reader) Len() int { return len(r.data) }

// Text reads a string.
func (r *Reader) Text() string { return string(r.Bytes()) }

// ReadList undoes WriteList.
func ReadList[T any](r *Reader, read func() T) (items []T) {
	for n := r.Count(); n > 0 && r.err == nil; n-- {
		items = append(items, read())
	}
	return items
}
