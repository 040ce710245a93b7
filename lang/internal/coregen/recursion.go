package coregen

import (
	"go/types"
	"slices"
	"strings"

	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// guardRecursion puts a prologue on every cycle of calls, so that recursion
// spills before the native stack runs out. It chooses few functions, and first
// those that call function values, which cannot count on running undisturbed.
// Those only pass control on, and which of them a call goes through depends on how
// it was compiled, so they get a guard, which uses no fuel.
func (g *generator) guardRecursion() {
	open := slices.DeleteFunc(slices.Clone(g.all), func(f *function) bool { return !f.wanted })
	callees := map[*function][]*function{}
	for _, f := range open {
		callees[f] = slices.Clone(f.calls)
		for _, signature := range f.callsAny {
			for _, other := range open {
				if other.isBuiltin() || other.isValue && types.Identical(signature, other.signature) {
					callees[f] = append(callees[f], other)
				}
			}
		}
	}
	var guard func(among []*function)
	guard = func(among []*function) {
		for _, cycle := range flow.Cycles(among, func(f *function) []*function { return callees[f] }) {
			chosen := busiest(cycle, callees)
			chosen.Inline = ir.InlineNever
			chosen.Blocks[0].Instrs = slices.Insert(chosen.Blocks[0].Instrs, 0, &ir.Instr{Op: chosen.guard()})
			guard(slices.DeleteFunc(cycle, func(f *function) bool { return f == chosen }))
		}
	}
	guard(open)
}

func (f *function) guard() ir.Op {
	if f.callsAny != nil || slices.Contains(f.notes, "unmetered") {
		return ir.Guard
	}
	return ir.Prologue
}

// isBuiltin reports whether a front end may put f in the table.
func (f *function) isBuiltin() bool {
	return slices.ContainsFunc(f.notes, func(note string) bool { return strings.HasPrefix(note, "builtin") })
}

func busiest(cycle []*function, callees map[*function][]*function) *function {
	callers, calls := map[*function]int{}, map[*function]int{}
	for _, f := range cycle {
		callers[f] = 0
	}
	for _, f := range cycle {
		for _, callee := range callees[f] {
			if _, inside := callers[callee]; inside {
				callers[callee]++
				calls[f]++
			}
		}
	}
	score := func(f *function) int {
		switch n := callers[f] * calls[f]; {
		case f.Inline == ir.InlineAlways:
			return 0
		case slices.Contains(f.calls, f):
			return n + 2<<24
		case f.callsAny != nil:
			return n + 1<<24
		case f.Inline == ir.InlineNever: // a slow path, most likely
			return n + 1<<23
		default:
			return n
		}
	}
	return slices.MaxFunc(cycle, func(a, b *function) int { return score(a) - score(b) })
}
