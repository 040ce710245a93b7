package image

import (
	"bytes"

	"github.com/telos/telos/internal/abi"
)

// Segments returns memory, a whole number of KiB, without its stretches of zeros.
func Segments(memory []byte) (list []abi.Segment) {
	var zeros [1024]byte
	start := 0
	for at := 0; at <= len(memory); at += len(zeros) {
		if at == len(memory) || bytes.Equal(memory[at:at+len(zeros)], zeros[:]) {
			if start < at {
				list = append(list, abi.Segment{Address: uint32(start), Bytes: memory[start:at]})
			}
			start = at + len(zeros)
		}
	}
	return list
}
