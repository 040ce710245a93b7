//go:build !linux

package hugepages

// Advise does nothing on this system.
func Advise([]byte) {}

// Populate does nothing on this system.
func Populate([]byte) {}

// AdviseHeap does nothing on this system.
func AdviseHeap() {}
