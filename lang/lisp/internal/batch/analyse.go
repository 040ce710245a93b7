package batch

import (
	"slices"

	"github.com/telos/telos/internal/lispcode"
)

// A function that may use more variables free than this is taken to use any.
const maxUses = 64

// Analyse finds what each function's calls may reach. A binding need not be
// announced to its symbol if nothing reached uses it, and a call that reaches
// only known code cannot end in a GO or RETURN from outside the function.
func (b *Batch) Analyse() {
	b.shareAssigned()
	b.specialise()
	holders := b.assumeUnbuilt()
	for b.findReach(); holders.retract(); {
		b.findReach()
	}
	b.markFrameless()
	b.findLikelyCallees()
}

func (b *Batch) findReach() {
	callers := map[*Function][]*Function{}
	for _, f := range b.Functions {
		f.Open, f.Uses = false, map[Value]bool{}
		f.Body.Walk(func(n *Node) {
			switch callee := n.Target(); {
			case n.Kind == lispcode.Free, n.Kind == lispcode.SetFree:
				f.Uses[n.Value] = true
			case n.Kind == lispcode.Closure:
				for _, from := range n.Captures {
					if from.Kind == lispcode.Free {
						f.Uses[from.Value] = true
					}
				}
			case callee != nil:
				callee.Called = callee.Called || n.Kind != lispcode.Apply
				callers[callee] = append(callers[callee], f)
			default:
				f.Open = f.Open || n.Opens()
			}
		})
	}
	for work := slices.Clone(b.Functions); len(work) > 0; work = work[1:] {
		for _, caller := range callers[work[0]] {
			if caller.absorb(work[0]) {
				work = append(work, caller)
			}
		}
	}
}

// Target returns the function of the batch that n calls, if the text says.
func (n *Node) Target() *Function {
	switch n.Kind {
	case lispcode.Call, lispcode.Known:
		return n.Callee
	case lispcode.Apply:
		return n.Operands[0].Gives().Function
	}
	return nil
}

// These built-ins run other code, but ask nothing about their caller's frame.
var indifferent = []string{"APPLY", "EVAL", "%EVALUATES", "%CALL-LATE", "STRPOS", "%ERRORSET", "%EVAL-TOP", "MACROEXPAND-1", "BOUNDP", "SET", "PUTD", "MOVD"}

// markFrameless keeps a frame for a function of the library only if it binds a
// variable that others see, or may be counted by a primitive that it leads to.
func (b *Batch) markFrameless() {
	var counted []*Function
	callers := map[*Function][]*Function{}
	for _, f := range b.Functions {
		if f.Has(lispcode.Spare) {
			continue // that is settled
		}
		binds, looks := f.Binds(func(v *Variable) bool { return !v.Has(lispcode.Hidden) }), false
		f.Body.Walk(func(n *Node) {
			if callee := n.Target(); callee != nil {
				callers[callee] = append(callers[callee], f)
			}
			looks = looks || n.Kind == lispcode.Builtin && n.Opens() && !slices.Contains(indifferent, n.Builtin.Names[0]) ||
				n.Kind == lispcode.Known && n.Callee == nil && f.Has(lispcode.Library) && !n.Has(lispcode.Quiet|lispcode.Frameless)
		})
		if looks {
			counted = append(counted, f)
		} else if f.Has(lispcode.Library) && !binds {
			f.Flags |= lispcode.Frameless
		}
	}
	for seen := map[*Function]bool{}; len(counted) > 0; counted = counted[1:] {
		for _, caller := range callers[counted[0]] {
			if !seen[caller] {
				seen[caller], counted = true, append(counted, caller)
				caller.Flags &^= lispcode.Frameless
			}
		}
	}
}

// absorb adds what a callee reaches, and reports whether any of it was new.
func (f *Function) absorb(callee *Function) bool {
	if f.Open {
		return false
	}
	before := len(f.Uses)
	for symbol := range callee.Uses {
		f.Uses[symbol] = true
	}
	f.Open = callee.Open || len(f.Uses) > maxUses
	return f.Open || len(f.Uses) > before
}

// Opens reports whether n itself may run code that is not known.
func (n *Node) Opens() bool {
	if callee := n.Target(); callee != nil {
		return callee.Open
	}
	switch n.Kind {
	case lispcode.Builtin:
		return !n.Builtin.Has(lispcode.Quiet) && !n.Unbuilt
	case lispcode.Call, lispcode.Known:
		return !n.Has(lispcode.Quiet)
	}
	return n.Kind == lispcode.Apply
}

// Quiet reports whether no caller's bindings matter to f.
func (f *Function) Quiet() bool { return !f.Open && len(f.Uses) == 0 }

// Announces reports whether f's bindings of v must be made known to its symbol.
func (f *Function) Announces(v *Variable) bool {
	return v.Has(lispcode.Special) && (f.Open || f.Uses[v.Symbol])
}
