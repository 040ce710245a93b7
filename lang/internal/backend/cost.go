package backend

import "github.com/telos/telos/internal/source"

// The budget is charged for the rest of compiling, the engine's included, by the
// bytes of wasm that come out. So that a refusal is quick, the least that each
// function is likely to take is paid before any is optimised.
const (
	resumeBytes = 35 // for a site that can be resumed
	slotBytes   = 15 // for each variable that it saves

	// wazero holds over 500 bytes for each byte of the function that it is compiling.
	longFunction  = 64 << 10
	longByteUnits = 6
)

func unitsFor(bytes int64) int64 { return bytes + (longByteUnits-1)*max(bytes-longFunction, 0) }

// payAhead charges for each function, and notes the dearest, which a refusal names.
func (c *compiler) payAhead() {
	var total, most int64
	for _, e := range c.entries {
		if e.source == nil {
			continue
		}
		p := c.plans[e.source]
		bytes := int64(e.source.Size() + resumeBytes*p.resumable)
		for _, s := range p.sites {
			bytes += slotBytes * int64(len(s.slots))
		}
		e.paid = unitsFor(bytes)
		if total += e.paid; e.paid > most && e.source.Pos != (source.Pos{}) {
			most, c.dearest = e.paid, e.source.Pos
		}
	}
	c.m.Budget.Spend(total, c.dearest)
}

// payRest charges for an entry's code, so far as payAhead has not.
func (c *compiler) payRest(e *entry) {
	c.m.Budget.Spend(max(unitsFor(int64(len(e.code.body)))-e.paid, 0), c.dearest)
}
