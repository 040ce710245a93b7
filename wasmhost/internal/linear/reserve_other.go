//go:build !unix

package linear

// Here no address space is reserved, and memory is always a Go slice.

const canReserve = false

func reserve(int) []byte { return nil }

func commit([]byte) bool { return false }

func unreserve([]byte) {}
