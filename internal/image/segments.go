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

// Differences returns the parts of memory that are not as in base, which counts as zero past its end.
// Memory is a whole number of words, and base of KiB.
func Differences(memory, base []byte) (list []abi.Segment) {
	const (
		word  = 8
		block = 256
		gap   = 2 * word // so few equal bytes cost less than another segment
	)
	var zeros [block]byte
	start, end := 0, 0
	for at := 0; at < len(memory); at += block {
		now, before := memory[at:min(at+block, len(memory))], zeros[:]
		if at < len(base) {
			before = base[at:]
		}
		if bytes.Equal(now, before[:len(now)]) {
			continue
		}
		for i := 0; i < len(now); i += word {
			if [word]byte(now[i:]) == [word]byte(before[i:]) {
				continue
			}
			if at+i > end+gap {
				if start < end {
					list = append(list, abi.Segment{Address: uint32(start), Bytes: memory[start:end]})
				}
				start = at + i
			}
			end = at + i + word
		}
	}
	if start < end {
		list = append(list, abi.Segment{Address: uint32(start), Bytes: memory[start:end]})
	}
	return list
}
