package batch

import (
	"slices"

	"github.com/telos/telos/internal/lispcode"
)

const (
	maxLikely    = 3  // an Apply that may have more callees than this is given none
	maxSpareSize = 80 // in nodes, of a closure that is worth compiling again on a guess
)

// A closureFlow says where each variable's value comes from, as far as the text shows.
type closureFlow struct {
	closures map[*Variable][]Applicable
	copies   map[*Variable][]*Variable
}

// findLikelyCallees follows closures through arguments and variables to where
// they are applied. It is a guess, which the code must test.
func (b *Batch) findLikelyCallees() {
	flow := &closureFlow{map[*Variable][]Applicable{}, map[*Variable][]*Variable{}}
	for _, f := range b.Functions {
		f.Body.Walk(flow.visit)
	}
	for _, f := range b.Functions {
		f.Body.Walk(func(n *Node) {
			if n.Kind != lispcode.Apply {
				return
			}
			n.Likely = flow.sources(n.Operands[0])
			for _, callee := range n.Likely {
				callee.Applied, callee.Called = true, callee.Called || callee.Named
			}
		})
	}
}

func (c *closureFlow) sources(operator *Node) (likely []Applicable) {
	if f := operator.Gives(); f.Function != nil {
		return []Applicable{f}
	}
	if operator.Kind != lispcode.Local {
		return nil
	}
	seen := map[*Variable]bool{operator.Variable: true}
	for work := []*Variable{operator.Variable}; len(work) > 0 && len(seen) <= maxUses; work = work[1:] {
		for _, f := range c.closures[work[0]] {
			if !slices.Contains(likely, f) && (!f.Has(lispcode.Spare) || f.size <= maxSpareSize) {
				likely = append(likely, f)
			}
		}
		for _, v := range c.copies[work[0]] {
			if !seen[v] {
				seen[v], work = true, append(work, v)
			}
		}
	}
	if len(likely) > maxLikely {
		return nil
	}
	slices.Reverse(likely) // an inner one comes later in the batch, and is called more often
	return likely
}

func (c *closureFlow) give(to *Variable, value *Node) {
	switch value.Kind {
	case lispcode.Closure, lispcode.Const:
		if value.Callee != nil {
			c.closures[to] = append(c.closures[to], value.Gives())
		}
	case lispcode.Local:
		c.copies[to] = append(c.copies[to], value.Variable)
	}
}

func (c *closureFlow) visit(n *Node) {
	n.bindings(c.give)
	switch n.Kind {
	case lispcode.SetLocal:
		c.give(n.Variable, n.Operands[0])
	case lispcode.Closure:
		variables := n.Callee.Scope.Variables
		for i, from := range n.Captures {
			c.give(variables[len(variables)-len(n.Captures)+i], from)
		}
	}
}
