//go:build !js

package engine

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io"

	"github.com/telos/telos/internal/hugepages"
)

// padded returns a reader of one of wazero's cache entries that brings much
// machine code onto huge pages. wazero maps just the room that an entry states,
// and only a whole number of huge pages is aligned for them. The entry is
//
//	"WAZEVO", u8 n, n bytes; u32 n, n u64 offsets; u64 n, n bytes of code, their CRC-32C; more
//
// and if it proves to be anything else, it is read as it is.
func padded(entry []byte) io.Reader {
	head, code, tail := splitEntry(entry)
	if !hugepages.Offered || len(code) < hugepages.Size/8 {
		return bytes.NewReader(entry)
	}
	le, castagnoli := binary.LittleEndian, crc32.MakeTable(crc32.Castagnoli)
	sum := crc32.Checksum(code, castagnoli)
	if sum != le.Uint32(tail) {
		return bytes.NewReader(entry)
	}
	size := (len(code) + hugepages.Size - 1) &^ (hugepages.Size - 1)
	var zeros [4096]byte
	for n := size - len(code); n > 0; n -= len(zeros) {
		sum = crc32.Update(sum, castagnoli, zeros[:min(n, len(zeros))])
	}
	le.PutUint64(head[len(head)-8:], uint64(size))
	le.PutUint32(tail, sum)
	return io.MultiReader(bytes.NewReader(head), &paddedCode{code, size}, bytes.NewReader(tail))
}

// splitEntry gives no code if the parts do not fit.
func splitEntry(entry []byte) (head, code, tail []byte) {
	le, size := binary.LittleEndian, uint64(len(entry))
	const magic = 6
	if size <= magic+1+255+4 {
		return nil, nil, nil
	}
	at := magic + 1 + uint64(entry[magic])
	if at += 4 + 8*uint64(le.Uint32(entry[at:])) + 8; at+4 > size {
		return nil, nil, nil
	}
	n := le.Uint64(entry[at-8:])
	if n > size-at-4 {
		return nil, nil, nil
	}
	return entry[:at], entry[at:][:n], entry[at+n:]
}

// paddedCode reads as code, then zeros up to size. wazero reads it straight into its fresh mapping.
type paddedCode struct {
	code []byte
	size int
}

func (p *paddedCode) Read(to []byte) (int, error) {
	if p.size == 0 {
		return 0, io.EOF
	}
	to = to[:min(len(to), p.size)]
	hugepages.Advise(to)
	n := copy(to, p.code)
	clear(to[n:])
	p.code, p.size = p.code[n:], p.size-len(to)
	return len(to), nil
}
