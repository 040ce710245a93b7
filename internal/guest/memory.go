package guest

import (
	"encoding/binary"

	"github.com/telos/telos/internal/abi"
)

// Every function in this file is intrinsic. The bodies model linear memory, so
// that code which works on bare addresses can be tested as Go.

// PageSize is the unit in which memory grows.
const PageSize = 1 << 16

var (
	memory    []byte
	registers [abi.Registers]uint32
)

// Load8 reads a byte.
func Load8(at uint32) uint8 { return memory[at] }

// Load16 reads two bytes.
func Load16(at uint32) uint16 { return binary.LittleEndian.Uint16(memory[at:]) }

// Load32 reads four bytes.
func Load32(at uint32) uint32 { return binary.LittleEndian.Uint32(memory[at:]) }

// Load64 reads eight bytes.
func Load64(at uint32) uint64 { return binary.LittleEndian.Uint64(memory[at:]) }

// Store8 writes a byte.
func Store8(at uint32, x uint8) { memory[at] = x }

// Store16 writes two bytes.
func Store16(at uint32, x uint16) { binary.LittleEndian.PutUint16(memory[at:], x) }

// Store32 writes four bytes, with no write barrier.
func Store32(at, x uint32) { binary.LittleEndian.PutUint32(memory[at:], x) }

// Store64 writes eight bytes, with no write barrier.
func Store64(at uint32, x uint64) { binary.LittleEndian.PutUint64(memory[at:], x) }

// StoreRef writes a traced slot, through the write barrier.
func StoreRef(at uint32, x Ref) { Store32(at, uint32(x)) }

// StoreValue writes a traced slot, through the write barrier.
func StoreValue(at uint32, x Value) { Store64(at, uint64(x)) }

// Copy moves n bytes, which may overlap, with no write barrier.
func Copy(to, from, n uint32) { copy(memory[to:to+n], memory[from:]) }

// Fill sets n bytes to x.
func Fill(at uint32, x uint8, n uint32) {
	for i := range n {
		memory[at+i] = x
	}
}

// Pages returns the size of memory.
func Pages() uint32 { return uint32(len(memory) / PageSize) }

// Grow adds pages to memory, and returns the old size or -1.
func Grow(pages uint32) int32 {
	old := Pages()
	memory = append(memory, make([]byte, pages*PageSize)...)
	return int32(old)
}

// Get reads a register, named by a constant.
func Get(r abi.Register) uint32 { return registers[r] }

// Set writes a register, named by a constant.
func Set(r abi.Register, x uint32) { registers[r] = x }

// Bump allocates a small multiple of 8 bytes, not cleared. The caller makes an
// object of them before the next spill.
func Bump(size uint32) uint32 {
	at := registers[abi.HeapTop]
	registers[abi.HeapTop] += size
	return at
}
