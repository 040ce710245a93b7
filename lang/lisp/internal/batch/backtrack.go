package batch

import (
	"slices"

	"github.com/telos/telos/internal/lispcode"
)

// These built-ins leave a frame that is entered many times, or go to one.
var backtracking = []string{"SELECT", "SELECT/1", "FAILSET", "FAIL"}

// shareAssigned puts in a cell each assigned variable that is in scope where a function
// backtracks. All the frames of the activation share that cell, so FAIL has nothing to copy between them.
func (b *Batch) shareAssigned() {
	for _, f := range b.Functions {
		if f.Body.backtracks() {
			f.Scope.shareAssigned()
		}
	}
}

// backtracks reports whether n calls such a built-in, and treats the scopes within n that do.
func (n *Node) backtracks() bool {
	found := n.Kind == lispcode.Builtin && slices.Contains(backtracking, n.Builtin.Names[0])
	for i, operand := range n.Operands {
		if operand.backtracks() {
			found = true
			if n.Scope != nil && i >= len(n.Scope.Variables) { // the first operands are the variables' values
				n.Scope.shareAssigned()
			}
		}
	}
	return found
}

func (s *Scope) shareAssigned() {
	for _, v := range s.Variables {
		if v.Has(lispcode.Assigned) {
			v.Flags |= lispcode.Captured
		}
	}
}
