//go:build !linux

package hugepages

// Advise does nothing on this system.
func Advise([]byte) {}

// AdviseHeap does nothing on this system.
func AdviseHeap() {}
