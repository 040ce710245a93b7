package dbfile

import (
	"encoding/binary"

	"github.com/telos/telos/internal/schema"
)

// A datum is the stored form of a value of one of the file's types, with no names and no
// padding. Package database writes and reads them; here is what it shares with the reader of version 1.

// OneByte reports whether a datum of t is a single byte that stands for itself.
func OneByte(t *schema.Type) bool { return t.Ordinal() && t.Low >= 0 && t.High <= 255 }

// AppendOrdinal adds the datum of an ordinal.
func AppendOrdinal(data []byte, t *schema.Type, n int64) []byte {
	if OneByte(t) {
		return append(data, byte(n))
	}
	return binary.AppendVarint(data, n)
}

// BeginText makes room for the length of a text that is to be appended, and returns where that starts.
func BeginText(data []byte) ([]byte, int) { return append(data, 0), len(data) + 1 }

// EndText gives the length.
func EndText(data []byte, start int) []byte {
	var length [binary.MaxVarintLen64]byte
	size := len(data) - start
	n := binary.PutVarint(length[:], int64(size))
	if n > 1 {
		data = append(data, length[1:n]...)
		copy(data[start+n-1:], data[start:start+size])
	}
	copy(data[start-1:], length[:n])
	return data
}
