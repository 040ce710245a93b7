package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/system"
)

// The processes and variables that stored values refer to. Entry 0 stays 0, and
// stands for static space.
var (
	kept       []guest.Ref
	nextKept   int
	keptCredit = 4096 // how many more may be kept before the next sweep
)

func keep(r guest.Ref) uint32 {
	if r == 0 {
		return 1
	}
	for nextKept < len(kept) && (nextKept == 0 || kept[nextKept] != 0) {
		nextKept++
	}
	if nextKept == len(kept) {
		more := make([]guest.Ref, 2*len(kept)+64)
		copy(more, kept)
		kept, nextKept = more, max(nextKept, 1)
	}
	kept[nextKept] = r
	keptCredit--
	return uint32(nextKept)<<1 | 1
}

func keptAs(word uint32) guest.Ref {
	if word <= 1 {
		return 0
	}
	return kept[word>>1]
}

// sweepKept lets go of what no stored value refers to any more. The host reads
// the whole database for it, so it is done less often the larger that is.
func sweepKept() {
	if keptCredit > 0 {
		return
	}
	marks := make([]byte, len(kept)/8+1)
	values := int64(boundary.Again)
	for values == boundary.Again {
		if values = guest.Host(boundary.OpKept, database.Span(marks, uint32(len(marks))), 0, 0, 0, 0); values == boundary.Again {
			system.Wait()
		}
	}
	for i := range kept {
		if marks[i/8]>>(i%8)&1 == 0 {
			kept[i] = 0
		}
	}
	nextKept, keptCredit = 0, max(4096, len(kept)/2, int(values))
}
