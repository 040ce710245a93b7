package heap

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
)

// Stress makes the collector's rare choices common, and has it audited. It is for tests.
var Stress bool

var (
	seed, rolls uint64
	// auditDebt is the bytes that whole audits have walked, less auditShare for each collection.
	auditDebt int64
)

// A whole audit takes time in step with the heap, so after the first
// auditAdvance bytes there is one only as often as the collections pay for it.
const (
	auditShare   = 1 << 10
	auditAdvance = 4 << 20
)

// SetStress turns Stress on or off. The seed fixes all that Roll returns.
func SetStress(on bool, stressSeed uint32) { Stress, seed = on, uint64(stressSeed) }

// Roll returns a seeded random number below n.
//
//telos:noinline
func Roll(n uint32) uint32 {
	rolls++
	x := (seed<<32 + rolls) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return uint32(x >> 32 * uint64(n) >> 32)
}

// byChance is true one time in n under Stress, and never otherwise.
func byChance(n uint32) bool { return Stress && Roll(n) == 0 }

// wholeAuditDue reports whether all the heap is to be audited before the next
// collection. After each, only the part that it collected is.
func wholeAuditDue() bool {
	if auditDebt -= auditShare; auditDebt > auditAdvance {
		return false
	}
	auditDebt += int64(top())
	return true
}

// spoilDead overwrites what a collection has found dead, so that a stale address shows.
// Dead frozen objects become strings, since the audit walks them and their pointers are stale.
func spoilDead(from, top, end uint32) {
	guest.Fill(top, 0xdb, end-top)
	for at := from; at < firstMoved; at += abi.HeaderSize {
		if !isLive(at, markTable) {
			guest.Store64(at, abi.BytesLayout|abi.HeaderTag)
		}
	}
}

// As they were before the collection under way.
var youngBefore, fullBefore uint32

// auditBefore reports whether the collection is to be a full one, by chance.
func auditBefore(awaits uint32) bool {
	youngBefore, fullBefore = guest.Get(abi.Young), FullCollections
	if !wholeAuditDue() {
		return false
	}
	audit(0, awaits)
	return byChance(2)
}

func auditAfter(awaits uint32) {
	if byChance(16) {
		frozenTop = uint32(top())
	}
	if FullCollections != fullBefore {
		youngBefore = 0
	}
	audit(youngBefore, awaits)
}
