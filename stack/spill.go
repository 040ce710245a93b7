package stack

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// Spill0 and its kin write a frame, with their arguments as its first slots.
// Compiled code calls them, stores any other slots, and returns a meter of 0.
//
//telos:inline
func Spill0(site uint32) uint32 {
	m := guest.Meter() // before the allocation can ask for attention
	at := guest.Bump(guest.Load32(site + abi.LayoutSize))
	guest.Store32(guest.Load32(abi.HoleAt), at)
	guest.Store32(abi.HoleAt, at+abi.AuxOffset)
	if m != 0 {
		guest.Store64(abi.MeterAt, uint64(m))
	}
	guest.Store32(at, site|abi.HeaderTag)
	return at
}

// Spill1 is Spill0 with one slot.
func Spill1(site uint32, a uint64) uint32 {
	at := Spill0(site)
	guest.Store64(at+8, a)
	return at
}

// Spill2 is Spill0 with two slots.
func Spill2(site uint32, a, b uint64) uint32 {
	at := Spill0(site)
	guest.Store64(at+16, b)
	guest.Store64(at+8, a)
	return at
}

// Spill3 is Spill0 with three slots.
func Spill3(site uint32, a, b, c uint64) uint32 {
	at := Spill0(site)
	guest.Store64(at+24, c)
	guest.Store64(at+16, b)
	guest.Store64(at+8, a)
	return at
}

// Spill4 is Spill0 with four slots.
func Spill4(site uint32, a, b, c, d uint64) uint32 {
	at := Spill0(site)
	guest.Store64(at+32, d)
	guest.Store64(at+24, c)
	guest.Store64(at+16, b)
	guest.Store64(at+8, a)
	return at
}

// Spill5 is Spill0 with five slots.
func Spill5(site uint32, a, b, c, d, e uint64) uint32 {
	at := Spill0(site)
	guest.Store64(at+40, e)
	guest.Store64(at+32, d)
	guest.Store64(at+24, c)
	guest.Store64(at+16, b)
	guest.Store64(at+8, a)
	return at
}
