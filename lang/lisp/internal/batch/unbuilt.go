package batch

import "github.com/telos/telos/internal/lispcode"

// A FUNCTION need not be built, which would keep its maker's frames, if only known
// code is given it, that code does nothing but apply it, and binds no variable
// that it uses. Only the handler of an error could then tell it from its closure or name.

// A holder is a variable that starts with a closure.
type holder struct {
	function *Function
	given    []*Variable // its value
	exposed  bool        // to anything but an Apply, a test or another holder
}

type holders struct {
	of      map[*Variable]*holder
	funargs map[*Node]*Variable // each unbuilt, and the variable that it is for
}

// assumeUnbuilt hopes for the best, since a function that builds a funarg is open.
func (b *Batch) assumeUnbuilt() holders {
	all := holders{map[*Variable]*holder{}, map[*Node]*Variable{}}
	for _, f := range b.Functions {
		all.add(f)
	}
	return all
}

// retract finds the funargs that must be built after all, and reports whether there were any.
func (all holders) retract() bool {
	before := len(all.funargs)
	for n, v := range all.funargs {
		if n.Unbuilt = all.onlyApply(v, n.Gives().Function, map[*Variable]bool{}); !n.Unbuilt {
			delete(all.funargs, n)
		}
	}
	return len(all.funargs) < before
}

func (all holders) add(f *Function) {
	for _, s := range f.scopes() {
		for _, v := range s.Variables {
			if v.Holds.Function != nil {
				all.of[v] = &holder{function: f}
			}
		}
	}
	harmless := map[*Node]bool{}
	f.Body.Walk(func(n *Node) {
		n.bindings(func(v *Variable, operand *Node) {
			if h := all.of[operand.Variable]; h != nil && operand.Kind == lispcode.Local {
				harmless[operand], h.given = true, append(h.given, v)
			} else if operand.isFunarg() && v.Holds.Function != nil {
				operand.Unbuilt, all.funargs[operand] = true, v
			}
		})
		if n.Kind == lispcode.Apply || n.Kind == lispcode.If {
			harmless[n.Operands[0]] = true
		}
		if h := all.of[n.Variable]; h != nil && !harmless[n] {
			h.exposed = true
		}
	})
}

func (all holders) onlyApply(v *Variable, closure *Function, seen map[*Variable]bool) bool {
	if seen[v] {
		return true
	}
	seen[v] = true
	h := all.of[v]
	if h == nil || h.exposed || h.function.Open || closure.Open ||
		h.function.Binds(func(v *Variable) bool { return v.Has(lispcode.Special) && closure.Uses[v.Symbol] }) {
		return false
	}
	for _, next := range h.given {
		if !all.onlyApply(next, closure, seen) {
			return false
		}
	}
	return true
}
