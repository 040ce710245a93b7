package backend

import (
	"errors"

	"github.com/telos/telos/lang/internal/ir"
)

// ErrTooLarge says that compiling a module would take more than its Room.
var ErrTooLarge = errors.New("compiling would take too much memory")

// The bytes that the optimiser and wazero together hold for each part of a
// function, fitted to the peak of the process on large Lisp functions.
const (
	instrBytes = 1536
	siteBytes  = 32 << 10
	slotBytes  = 2 << 10
)

// workingMemory estimates that peak once the sites are known. About half of a
// function's share is given up when the next one is begun.
func (c *compiler) workingMemory() int64 {
	var total, largest int64
	for f, p := range c.plans {
		bytes := instrBytes * int64(f.Size())
		for _, s := range p.sites {
			bytes += siteBytes + slotBytes*int64(len(s.slots))
		}
		total, largest = total+bytes, max(largest, bytes)
	}
	return (total + largest) / 2
}

func (c *compiler) payAhead(funcs []*ir.Func) error {
	if c.m.Room > 0 && c.workingMemory() > c.m.Room {
		return ErrTooLarge
	}
	return nil
}
