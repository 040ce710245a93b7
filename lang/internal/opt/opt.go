// Package opt is the one optimiser. Inline works on a module as its front end
// wrote it. The rest works on a function whose spills are already plain code, so
// it knows nothing of frames: what holds in a function's direct version and is
// lost at a resume simply follows from the flow of each version.
package opt

import (
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/internal/verify"
)

// Optimise leaves f reducible and in single-assignment form, with block
// parameters. If f has a resume entry, dispatch describes it. Memory reaches
// staticEnd whenever f runs.
func Optimise(f *ir.Func, dispatch *Dispatch, effort Effort, staticEnd uint32) {
	flow.Tidy(f)
	verify.After("lowering", f, verify.Lowered)
	duplicateTests(f)
	verify.After("duplicateTests", f, verify.Lowered)
	separateSlowPaths(f, dispatch, effort)
	verify.After("separateSlowPaths", f, verify.Lowered)
	reduce(f, dispatch, effort)
	verify.After("reduce", f, verify.Reducible)
	splitFirstTurns(f, effort.FirstTurn)
	verify.After("splitFirstTurns", f, verify.Reducible)
	toSSA(f)
	verify.After("toSSA", f, verify.SSA)
	for range 3 {
		folded := number(f)
		verify.After("number", f, verify.SSA)
		if !folded || len(f.Vars) > effort.SecondLook {
			break
		}
	}
	if effort.Postpone {
		postponeRealChecks(f)
		verify.After("postponeRealChecks", f, verify.SSA)
	}
	carryFloats(f)
	verify.After("carryFloats", f, verify.SSA)
	repeatTagTests(f)
	verify.After("repeatTagTests", f, verify.SSA)
	removeDead(f)
	verify.After("removeDead", f, verify.SSA)
	splitHotBranches(f)
	verify.After("splitHotBranches", f, verify.SSA)
	shareBounds(f, staticEnd)
	verify.After("shareBounds", f, verify.SSA)
}
