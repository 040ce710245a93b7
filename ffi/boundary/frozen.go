package boundary

// The operations on the objects that EnterFreeze has frozen.
const (
	// OpFrozen(bytes) says how much of linear memory is in use, as EnterFreeze ends.
	OpFrozen = 30 + iota
	// OpPinned() returns 1 if the memory limit counts only what has been added since, else 0.
	OpPinned
	// OpUnused(address) says that memory from there on holds nothing, so the host may change it.
	OpUnused
)
