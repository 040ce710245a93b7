package image

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"reflect"
	"strings"
	"testing"

	"github.com/telos/telos/internal/abi"
)

func sample() *Image {
	return &Image{
		Language: "telos", Modules: [][]byte{[]byte("core"), []byte(wasmHeader)}, Memory: 1 << 16,
		Data:    []abi.Segment{{Address: 64, Bytes: []byte("abc")}, {Address: 99, Bytes: []byte("d")}},
		Sources: []Source{{"a.tel", "begin end."}}, Input: []byte{0}, Schema: []byte{1}, Typed: true,
		Types:     []Type{{Shape: Record, Name: "r", Fields: []Field{{"f", 1}}}, {Shape: Enumeration, Max: 1, Names: []string{"x", "y"}}},
		Externals: []Signature{{"p", []Field{{"a", 0}}, NoResult}},
		Entries:   []Signature{{Name: "f", Result: 1}},
	}
}

func TestEveryChangedByteIsRefused(t *testing.T) {
	for name, format := range map[string]struct {
		data   []byte
		decode func([]byte) (*Image, error)
	}{"snapshot": {EncodeSnapshot(sample()), DecodeSnapshot}, "module": {EncodeModule(sample()), DecodeModule}} {
		if got, err := format.decode(format.data); err != nil || !reflect.DeepEqual(got, sample()) {
			t.Fatalf("%s: got %+v, %v", name, got, err)
		}
		for i := range format.data {
			changed := bytes.Clone(format.data)
			changed[i] ^= 4
			for _, bad := range [][]byte{changed, format.data[:i]} {
				if _, err := format.decode(bad); err == nil {
					t.Errorf("%s: accepted though changed or cut at byte %d", name, i)
				}
			}
		}
	}
}

// sealed makes a snapshot of a frame's content, with the right checksum.
func sealed(content []byte) []byte {
	return binary.LittleEndian.AppendUint32(append([]byte(SnapshotMagic), content...), crc32.ChecksumIEEE(content))
}

func content() []byte {
	data := EncodeSnapshot(sample())
	return data[len(SnapshotMagic) : len(data)-4]
}

func TestNewerVersion(t *testing.T) {
	newer := content()
	newer[0] = compressedVersion + 1
	if _, err := DecodeSnapshot(sealed(newer)); err == nil || !strings.Contains(err.Error(), "use a newer one") {
		t.Fatal(err)
	}
}

// FuzzImage gets past the checksum, as only a crafted file would.
func FuzzImage(f *testing.F) {
	f.Add(content())
	f.Add(EncodeModule(sample()))
	f.Fuzz(func(t *testing.T, data []byte) {
		if m, err := DecodeModule(data); err == nil && len(m.Modules) == 0 {
			t.Fatal("a module with no code")
		}
		m, err := DecodeSnapshot(sealed(data))
		if err != nil {
			return
		}
		if again, err := DecodeSnapshot(EncodeSnapshot(m)); err != nil || !reflect.DeepEqual(again, m) {
			t.Fatalf("it does not survive a second trip: %v", err)
		}
	})
}
