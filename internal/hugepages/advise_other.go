//go:build !linux

package hugepages

// Offered says that this system may heed the advice.
const Offered = false

// Advise does nothing on this system.
func Advise([]byte) {}

// AdviseHeap does nothing on this system.
func AdviseHeap() {}
