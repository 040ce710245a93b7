package telos

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// Hashing says that the program uses VarHash, so objects have serial numbers.
var Hashing bool

var lastSerial uint32

func serialAt(r guest.Ref) uint32 {
	if class(r) == abi.ClassVector {
		return uint32(r) + vectorSerial
	}
	return uint32(r) + heap.Size(r) - 4
}

// ObjectHash is VarHash for all of an object that New made.
func ObjectHash(r guest.Ref) uint32 {
	if r == 0 || role(r) != RoleVariable {
		PointerError(r)
	}
	return VarHash(r, typeOf(r).valueOffset())
}

// VarHash numbers a variable. A static one has its address. On its first use an
// object takes the next free number for each of its bytes.
func VarHash(object guest.Ref, offset uint32) uint32 {
	const mask = 1<<31 - 1
	if object == 0 {
		return offset & mask
	}
	if guest.Load32(serialAt(object)) == 0 {
		lastSerial = max(lastSerial, heap.StaticTop())
		guest.Store32(serialAt(object), lastSerial)
		lastSerial = (lastSerial + heap.Size(object)) & mask
	}
	return (guest.Load32(serialAt(object)) + offset) & mask
}
