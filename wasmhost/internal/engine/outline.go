//go:build !js

package engine

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"slices"
)

const (
	wasmHeader    = "\x00asm\x01\x00\x00\x00"
	customSection = 0
	codeSection   = 10

	// An outline starts with a custom section that holds its module's SHA-256.
	outlineStart = wasmHeader + "\x00\x28\x07outline"
	trappingBody = "\x03\x00\x00\x0b" // its size, no locals, unreachable, end
)

var errMalformed = errors.New("the module is malformed")

// outlineOf returns a module that declares all that wasm does, and whose
// functions are empty. No two modules have one outline. An outline has none
// itself, so nobody can have its empty functions compiled in place of the real ones.
func outlineOf(wasm []byte) ([]byte, error) {
	rest, ok := bytes.CutPrefix(wasm, []byte(wasmHeader))
	if !ok || bytes.HasPrefix(wasm, []byte(outlineStart)) {
		return nil, errMalformed
	}
	sum := sha256.Sum256(wasm)
	outline := slices.Concat([]byte(outlineStart), sum[:])
	for len(rest) > 0 {
		id := rest[0]
		size, n := binary.Uvarint(rest[1:])
		if n <= 0 || size > uint64(len(rest)-1-n) {
			return nil, errMalformed
		}
		section := rest[1+n:][:size]
		rest = rest[1+n+len(section):]
		switch id {
		case customSection:
			continue
		case codeSection:
			functions, n := binary.Uvarint(section)
			if n <= 0 || functions > size {
				return nil, errMalformed
			}
			section = slices.Concat(section[:n], bytes.Repeat([]byte(trappingBody), int(functions)))
		}
		outline = append(binary.AppendUvarint(append(outline, id), uint64(len(section))), section...)
	}
	return outline, nil
}
