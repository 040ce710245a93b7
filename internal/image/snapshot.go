package image

import (
	"bufio"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"sync"

	"github.com/telos/telos/internal/codec"
)

// SnapshotMagic starts a snapshot, which docs/formats.md describes.
const SnapshotMagic = "TELOSNAP"

// A Label is what a snapshot says of itself, before the part that is compressed.
type Label struct {
	// Program is the Hash of the program that a small snapshot differs from. A whole one has none.
	Program []byte
	// Funcs are the names of the Go functions that the machine had.
	Funcs []string
}

var (
	// ErrNotSnapshot says that a file does not start as a snapshot does.
	ErrNotSnapshot = errors.New("not a Telos snapshot")
	// ErrTooLarge says that a snapshot holds more than its reader has room for.
	ErrTooLarge = errors.New("the snapshot is too large")
)

// A compressor takes longer to make than a small snapshot does to write.
var (
	compressors = sync.Pool{New: func() any {
		w, _ := flate.NewWriter(nil, flate.BestSpeed) // it fails only for a wrong level
		return w
	}}
	decompressors = sync.Pool{New: func() any { return flate.NewReader(nil) }}
)

// WriteSnapshot writes m compressed, without copying its data.
func WriteSnapshot(w io.Writer, label Label, m *Image) error {
	if _, err := io.WriteString(w, SnapshotMagic); err != nil {
		return err
	}
	parts, size := contents(m), int64(0)
	for _, part := range parts {
		size += int64(len(part))
	}
	head := codec.Writer{Data: binary.LittleEndian.AppendUint32(nil, compressedVersion)}
	head.Bytes(label.Program)
	codec.WriteList(&head, label.Funcs, head.Text)
	head.Int(size)

	sum := crc32.NewIEEE()
	out := bufio.NewWriter(io.MultiWriter(w, sum)) // it keeps the first error for Flush
	_, _ = out.Write(head.Data)
	compressor := compressors.Get().(*flate.Writer)
	compressor.Reset(out)
	for _, part := range parts {
		_, _ = compressor.Write(part)
	}
	err := compressor.Close()
	compressors.Put(compressor)
	if err == nil {
		err = out.Flush()
	}
	if err == nil {
		_, err = w.Write(binary.LittleEndian.AppendUint32(nil, sum.Sum32()))
	}
	return err
}

// EncodeSnapshot returns m as a snapshot that is not compressed, and so is read with no copying.
func EncodeSnapshot(m *Image) []byte {
	b := bytes.NewBufferString(SnapshotMagic)
	_ = writeFrame(b, m, 0) // a Buffer cannot fail
	return b.Bytes()
}

// DecodeSnapshot reads a snapshot of any version. The image may share data.
func DecodeSnapshot(data []byte) (*Image, error) {
	_, m, err := DecodeSnapshotWithin(data, math.MaxInt32)
	return m, err
}

// DecodeSnapshotWithin is DecodeSnapshot for one that may expand to only so many bytes.
func DecodeSnapshotWithin(data []byte, most int64) (Label, *Image, error) {
	s, err := openSnapshot(data)
	if err != nil {
		return Label{}, nil, err
	}
	if s.size > min(most, math.MaxInt) {
		return Label{}, nil, ErrTooLarge
	}
	body, err := s.expand()
	var m *Image
	if err == nil {
		m, err = readContents(body)
	}
	if err != nil {
		return Label{}, nil, fmt.Errorf("cannot read the snapshot: %w", err)
	}
	return s.Label, m, nil
}

// ReadLabel reads only a snapshot's label.
func ReadLabel(data []byte) (Label, error) {
	s, err := openSnapshot(data)
	return s.Label, err
}

// A snapshot is one whose checksum and label have been read.
type snapshot struct {
	Label
	body []byte
	size int64 // of the body once it is expanded, or 0 if it is not compressed
}

// Deflate expands nothing by more than this.
const greatestRatio = 1032

func openSnapshot(data []byte) (s snapshot, err error) {
	frame, ok := bytes.CutPrefix(data, []byte(SnapshotMagic))
	if !ok {
		return s, ErrNotSnapshot
	}
	version, body, err := openFrame(frame, 0, compressedVersion)
	if s.body = body; err == nil && version == compressedVersion {
		r := codec.NewReader(body)
		s.Label = Label{r.Bytes(), codec.ReadList(r, r.Text)}
		s.size = r.Below(greatestRatio * int64(len(body)))
		r.Check(s.size > 0)
		s.body, err = r.Take(r.Len()), r.Err()
	}
	if err != nil {
		return snapshot{}, fmt.Errorf("cannot read the snapshot: %w", err)
	}
	return s, nil
}

func (s *snapshot) expand() ([]byte, error) {
	if s.size == 0 {
		return s.body, nil
	}
	r := decompressors.Get().(io.Reader)
	defer decompressors.Put(r)
	body := make([]byte, s.size)
	err := r.(flate.Resetter).Reset(bytes.NewReader(s.body), nil)
	if err == nil {
		_, err = io.ReadFull(r, body)
	}
	if err != nil {
		return nil, codec.ErrDamaged
	}
	return body, nil
}
