package backend

import (
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
)

// A function with many variables counts as several native frames, so that the
// depth bounds the size of the native stack, which in a browser is small.
const variablesPerFrame = 16

func weigh(variables int) int64 { return min(1+int64(variables)/variablesPerFrame, abi.DepthFull/2) }

// weightOf guesses from a function's largest frame. It is 0 for one that does not count towards the depth.
func weightOf(sites []*site) (weight int64) {
	if !slices.ContainsFunc(sites, func(s *site) bool { return s.instr.Op == ir.Prologue || s.instr.Op == ir.Guard }) {
		return 0
	}
	for _, s := range sites {
		weight = max(weight, weigh(len(s.slots)))
	}
	return weight
}

// reweigh reports whether the guess was so far short that e must be compiled again.
func (e *entry) reweigh() bool {
	actual := weigh(e.code.locals)
	if e.weight == 0 || actual <= 3*e.weight {
		return false
	}
	e.weight = actual
	return true
}
