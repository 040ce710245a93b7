// Package opt is the one optimiser. Inline works on a module as its front end
// wrote it. The rest works on a function whose spills are already plain code, so
// it knows nothing of frames: what holds in a function's direct version and is
// lost at a resume simply follows from the flow of each version.
package opt

import (
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A function with more variables than this is not worth a second look.
const secondLookLimit = 1500

// Optimise leaves f reducible and in single-assignment form, with block
// parameters. If f has a resume entry, dispatch describes it.
func Optimise(m *ir.Module, f *ir.Func, dispatch *Dispatch) {
	flow.Tidy(f)
	duplicateTests(f)
	if !m.Compact {
		separateSlowPaths(f, dispatch)
	}
	reduce(f, dispatch, m.Compact)
	toSSA(f)
	for round := 0; round < 3; round++ {
		splitEdges(f)
		folded := number(f)
		flow.Tidy(f)
		trimParams(f)
		if !folded || len(f.Vars) > secondLookLimit {
			break
		}
	}
	repeatTagTests(f)
	removeDead(f)
	flow.Tidy(f)
	trimParams(f)
	splitHotBranches(f)
	shareBounds(f, m.StaticEnd)
}
