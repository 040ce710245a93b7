package backend

import "github.com/telos/telos/lang/internal/ir"

// At the end of each block, wazero copies the list of all the bases whose bounds it has
// checked on the way there. In a long function that is quadratic: 5,000 pointers in a row
// take it 700 MB. A table of branches empties the list, so one that leads nowhere new
// is put wherever the list has grown long, and by choice before a loop.
const (
	longList       = 96
	longBeforeLoop = 32
)

// forgetChecks starts a block. It adds that table if need be, and counts the block's own checks.
func (m *emitter) forgetChecks(b *ir.Block) {
	known, limit := 0, longList
	for i, p := range b.Preds {
		if p.ID >= b.ID {
			limit = longBeforeLoop
		} else if i == 0 || m.checks[p.ID] < known {
			known = m.checks[p.ID]
		}
	}
	if known > limit {
		m.op(opBlock, typeEmpty, opI32Const, 0, opBrTable, 1, 0, 0, opEnd)
		known = 0
	}
	m.checks[b.ID] = known
}

// noteAccess counts a check, unless the access before had the same base.
func (m *emitter) noteAccess(base *ir.Var) {
	if base != m.lastBase {
		m.lastBase = base
		m.checks[m.block.ID]++
	}
}
