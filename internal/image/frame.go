package image

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/telos/telos/internal/codec"
)

// The versions of a frame. Built modules have only the first.
const (
	plainVersion      = 1
	compressedVersion = 2
)

// contents returns the parts of m as a frame holds them: the head's length with the head, and each segment.
func contents(m *Image) [][]byte {
	head := codec.Writer{Data: make([]byte, 8, 1024)}
	writeHead(&head, m)
	binary.LittleEndian.PutUint64(head.Data, uint64(len(head.Data)-8))
	parts := append(make([][]byte, 0, 1+len(m.Data)), head.Data)
	for _, s := range m.Data {
		parts = append(parts, s.Bytes)
	}
	return parts
}

// readContents undoes contents.
func readContents(body []byte) (*Image, error) {
	if len(body) < 8 || binary.LittleEndian.Uint64(body) > uint64(len(body)-8) {
		return nil, codec.ErrDamaged
	}
	end := 8 + binary.LittleEndian.Uint64(body)
	return read(body[8:end], body[end:])
}

// Hash identifies a program, whether it has just been compiled or loaded from a built module.
func Hash(m *Image) []byte {
	sum := sha256.New()
	for _, part := range contents(m) {
		sum.Write(part)
	}
	return sum.Sum(nil)
}

// writeFrame writes the version, the contents, and the CRC-32 of those, which goes on from sum.
func writeFrame(w io.Writer, m *Image, sum uint32) error {
	le := binary.LittleEndian
	parts := append([][]byte{le.AppendUint32(nil, plainVersion)}, contents(m)...)
	for _, part := range parts {
		sum = crc32.Update(sum, crc32.IEEETable, part)
	}
	for _, part := range append(parts, le.AppendUint32(nil, sum)) {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

var errChecksum = errors.New("it is damaged or cut short (wrong checksum)")

// openFrame checks a frame, and returns its version and what lies between that and the checksum.
func openFrame(frame []byte, sum, newest uint32) (version uint32, body []byte, err error) {
	le := binary.LittleEndian
	end := len(frame) - 4
	if len(frame) < 16 || crc32.Update(sum, crc32.IEEETable, frame[:end]) != le.Uint32(frame[end:]) {
		return 0, nil, errChecksum
	}
	if version = le.Uint32(frame); version == 0 || version > newest {
		return 0, nil, fmt.Errorf("it has format version %d, and this Telos reads only up to %d: use a newer one", version, newest)
	}
	return version, frame[4:end], nil
}

// readFrame undoes writeFrame.
func readFrame(frame []byte, sum uint32) (*Image, error) {
	_, body, err := openFrame(frame, sum, plainVersion)
	if err != nil {
		return nil, err
	}
	return readContents(body)
}
