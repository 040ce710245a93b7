// Package opt is the one optimiser. Inline works on a module as its front end
// wrote it. The rest works on a function whose spills are already plain code, so
// it knows nothing of frames: what holds in a function's direct version and is
// lost at a resume simply follows from the flow of each version.
package opt

import (
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// Optimise leaves f reducible and in single-assignment form, with block
// parameters. If f has a resume entry, dispatch describes it. Memory reaches
// staticEnd whenever f runs.
func Optimise(f *ir.Func, dispatch *Dispatch, effort Effort, staticEnd uint32) {
	flow.Tidy(f)
	duplicateTests(f)
	separateSlowPaths(f, dispatch, effort.Separate)
	reduce(f, dispatch, effort)
	splitFirstTurns(f, effort.FirstTurn)
	toSSA(f)
	for round := 0; round < 3; round++ {
		splitEdges(f)
		folded := number(f)
		flow.Tidy(f)
		trimParams(f)
		if !folded || len(f.Vars) > effort.SecondLook {
			break
		}
	}
	repeatTagTests(f)
	removeDead(f)
	flow.Tidy(f)
	trimParams(f)
	splitHotBranches(f)
	shareBounds(f, staticEnd)
}
