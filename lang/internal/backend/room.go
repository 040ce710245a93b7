package backend

import "errors"

// ErrTooLarge says that compiling a module would take more than its Room.
var ErrTooLarge = errors.New("compiling would take too much memory")

// The bytes that the optimiser and wazero together hold for each part of a
// function, fitted to the peak of the process on large Lisp functions.
const (
	instrRoom = 1536
	siteRoom  = 32 << 10
	slotRoom  = 2 << 10
)

// workingMemory estimates that peak once the sites are known. About half of a
// function's share is given up when the next one is begun.
func (c *compiler) workingMemory() int64 {
	var total, largest int64
	for f, p := range c.plans {
		bytes := instrRoom * int64(f.Size())
		for _, s := range p.sites {
			bytes += siteRoom + slotRoom*int64(len(s.slots))
		}
		total, largest = total+bytes, max(largest, bytes)
	}
	return (total + largest) / 2
}
