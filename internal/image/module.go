package image

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/telos/telos/internal/codec"
)

// WasmMagic starts every wasm module.
const WasmMagic = "\x00asm"

// A built module is the program's last wasm module, then a custom section that
// holds the rest of the image in a frame whose checksum covers both.
const (
	wasmHeader  = WasmMagic + "\x01\x00\x00\x00"
	sectionName = "\x05telos"
)

// EncodeModule returns m as one valid wasm module.
func EncodeModule(m *Image) []byte {
	last := len(m.Modules) - 1
	outer, rest := m.Modules[last], *m
	rest.Modules = append(m.Modules[:last:last], nil)
	section := bytes.NewBufferString(sectionName)
	_ = writeFrame(section, &rest, crc32.ChecksumIEEE(outer)) // a Buffer cannot fail
	return slices.Concat(outer, binary.AppendUvarint([]byte{0}, uint64(section.Len())), section.Bytes())
}

// DecodeModule undoes EncodeModule. The image shares data.
func DecodeModule(data []byte) (*Image, error) {
	if !bytes.HasPrefix(data, []byte(wasmHeader)) {
		return nil, errors.New("not a WebAssembly module")
	}
	m, err := findImage(data)
	if err != nil {
		return nil, fmt.Errorf("cannot read the module: %w", err)
	}
	return m, nil
}

func findImage(data []byte) (*Image, error) {
	for at := len(wasmHeader); at < len(data); {
		size, n := binary.Uvarint(data[at+1:])
		start := at + 1 + n
		if n <= 0 || size > uint64(len(data)-start) {
			return nil, errors.New("it is damaged or cut short")
		}
		end := start + int(size)
		frame, named := bytes.CutPrefix(data[start:end], []byte(sectionName))
		if data[at] != 0 || !named {
			at = end
			continue
		}
		m, err := readFrame(frame, crc32.ChecksumIEEE(data[:at]))
		if err != nil {
			return nil, err
		}
		if m.State != nil || end != len(data) {
			return nil, codec.ErrDamaged
		}
		m.Modules[len(m.Modules)-1] = data[:at:at]
		return m, nil
	}
	return nil, errors.New("it was not made by \"telos build\", or is damaged")
}
