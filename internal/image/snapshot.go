package image

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/telos/telos/internal/codec"
)

// A snapshot is SnapshotMagic and a frame; docs/formats.md describes both.
const (
	SnapshotMagic = "TELOSNAP"
	version       = 1
)

// WriteSnapshot writes m, without copying its data.
func WriteSnapshot(w io.Writer, m *Image) error {
	if _, err := io.WriteString(w, SnapshotMagic); err != nil {
		return err
	}
	return writeFrame(w, m, 0)
}

// EncodeSnapshot returns what WriteSnapshot writes.
func EncodeSnapshot(m *Image) []byte {
	var b bytes.Buffer
	_ = WriteSnapshot(&b, m) // a Buffer cannot fail
	return b.Bytes()
}

// DecodeSnapshot reads a snapshot. The image shares data.
func DecodeSnapshot(data []byte) (*Image, error) {
	frame, ok := bytes.CutPrefix(data, []byte(SnapshotMagic))
	if !ok {
		return nil, ErrNotSnapshot
	}
	m, err := readFrame(frame, 0)
	if err != nil {
		return nil, fmt.Errorf("cannot read the snapshot: %w", err)
	}
	return m, nil
}

// ErrNotSnapshot says that a file does not start as a snapshot does.
var ErrNotSnapshot = errors.New("not a Telos snapshot")

// writeFrame writes the version, the head's length, the head, the segments and
// the CRC-32 of all those, which goes on from sum.
func writeFrame(w io.Writer, m *Image, sum uint32) error {
	le := binary.LittleEndian
	head := codec.Writer{Data: le.AppendUint64(le.AppendUint32(nil, version), 0)}
	writeHead(&head, m)
	le.PutUint64(head.Data[4:], uint64(len(head.Data)-12))
	parts := [][]byte{head.Data}
	for _, s := range m.Data {
		parts = append(parts, s.Bytes)
	}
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

func readFrame(frame []byte, sum uint32) (*Image, error) {
	le := binary.LittleEndian
	if len(frame) < 16 {
		return nil, errChecksum
	}
	end := len(frame) - 4
	if crc32.Update(sum, crc32.IEEETable, frame[:end]) != le.Uint32(frame[end:]) {
		return nil, errChecksum
	}
	if v := le.Uint32(frame); v != version {
		return nil, fmt.Errorf("it has format version %d, and this Telos reads only %d: use a newer one", v, version)
	}
	rest, n := frame[12:end], le.Uint64(frame[4:])
	if n > uint64(len(rest)) {
		return nil, codec.ErrDamaged
	}
	return read(rest[:n], rest[n:])
}
