package batch

import (
	"slices"

	"github.com/telos/telos/internal/lispcode"
)

const (
	maxLikely    = 3  // an Apply that may have more callees than this is given none
	maxSpareSize = 80 // in nodes, of a closure that is worth compiling a second time
)

// A slot is one of a scope's variables.
type slot struct {
	scope *Scope
	index int
}

// A closureFlow says where each variable's value comes from, as far as the text shows.
type closureFlow struct {
	closures map[slot][]*Function
	copies   map[slot][]slot
	applied  map[*Node]slot
}

// findLikelyCallees follows closures through arguments and variables to where
// they are applied. It is a guess, which the code must test.
func (b *Batch) findLikelyCallees() {
	flow := &closureFlow{map[slot][]*Function{}, map[slot][]slot{}, map[*Node]slot{}}
	for _, f := range b.Functions {
		flow.visit(f.Body, []*Scope{f.Scope})
	}
	for n, from := range flow.applied {
		var likely []*Function
		seen := map[slot]bool{from: true}
		for work := []slot{from}; len(work) > 0 && len(seen) <= maxUses; work = work[1:] {
			for _, f := range flow.closures[work[0]] {
				if !slices.Contains(likely, f) {
					likely = append(likely, f)
				}
			}
			for _, s := range flow.copies[work[0]] {
				if !seen[s] {
					seen[s], work = true, append(work, s)
				}
			}
		}
		if len(likely) <= maxLikely {
			slices.Reverse(likely) // an inner one comes later in the batch, and is called more often
			n.Likely = likely
			for _, f := range likely {
				f.Applied = true
			}
		}
	}
}

func (c *closureFlow) visit(n *Node, scopes []*Scope) {
	local := func(n *Node) slot { return slot{scopes[n.Depth], n.Index} }
	give := func(to slot, value *Node) {
		switch value.Kind {
		case lispcode.Closure:
			size := 0
			value.Callee.Body.Walk(func(*Node) { size++ })
			if !value.Callee.Has(lispcode.Spare) || size <= maxSpareSize {
				c.closures[to] = append(c.closures[to], value.Callee)
			}
		case lispcode.Local:
			c.copies[to] = append(c.copies[to], local(value))
		}
	}
	bound := 0
	switch {
	case n.Kind == lispcode.Apply && n.Operands[0].Kind == lispcode.Local:
		c.applied[n] = local(n.Operands[0])
	case n.Kind == lispcode.SetLocal:
		give(local(n), n.Operands[0])
	case n.Kind == lispcode.Closure:
		n.Callee.Object = n.Value
		first := len(n.Callee.Scope.Variables) - len(n.Captures)
		for i, from := range n.Captures {
			give(slot{n.Callee.Scope, first + i}, from)
		}
	case n.Callee != nil:
		for i, operand := range n.Operands[:min(len(n.Operands), n.Callee.Required)] {
			give(slot{n.Callee.Scope, i}, operand)
		}
	case n.Scope != nil:
		bound = len(n.Scope.Variables)
		for i, operand := range n.Operands[:bound] {
			give(slot{n.Scope, i}, operand)
		}
	}
	for i, operand := range n.Operands {
		if i == bound && n.Scope != nil {
			scopes = append(scopes, n.Scope)
		}
		c.visit(operand, scopes)
	}
}
