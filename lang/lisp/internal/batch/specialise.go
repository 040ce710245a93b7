package batch

import (
	"fmt"
	"slices"

	"github.com/telos/telos/internal/lispcode"
)

// A function that is passed a closure or a function's name, and applies it, is
// copied for that one. The copy's frames look like the original's.

// Sizes in nodes.
const (
	maxCopy   = 120
	maxCopies = 1500
)

// An Applicable is a function of the batch as a value: its closure, or else its name.
type Applicable struct {
	*Function
	Named bool
	Value Value // the guest's function, or the symbol
}

// Gives returns the function that n gives, alone or in a funarg, if the text says.
func (n *Node) Gives() Applicable {
	switch {
	case n.Kind == lispcode.Closure, n.Kind == lispcode.Const && n.Callee != nil:
		return Applicable{n.Callee, n.Kind == lispcode.Const, n.Value}
	case n.Kind == lispcode.Local:
		return n.Variable.Holds
	case n.isFunarg():
		return n.Operands[len(n.Operands)-1].Gives()
	}
	return Applicable{}
}

func (n *Node) isFunarg() bool {
	return n.Kind == lispcode.Builtin && n.Builtin.Names[0] == "%FUNARG" && len(n.Operands) > 0
}

type specialiser struct {
	*Batch
	applied map[*Variable]bool
	copies  map[string]*Function
	room    int
}

func (b *Batch) specialise() {
	s := &specialiser{Batch: b, applied: b.appliedVariables(), copies: map[string]*Function{}, room: maxCopies}
	for i := 0; i < len(b.Functions); i++ {
		b.Functions[i].Body.Walk(s.visit)
	}
}

// appliedVariables finds those that are applied, or that give their value to one that is.
func (b *Batch) appliedVariables() map[*Variable]bool {
	var work []*Variable
	givers := map[*Variable][]*Variable{}
	for _, f := range b.Functions {
		f.Body.Walk(func(n *Node) {
			if n.Kind == lispcode.Apply && n.Operands[0].Kind == lispcode.Local {
				work = append(work, n.Operands[0].Variable)
			}
			n.bindings(func(v *Variable, operand *Node) {
				if operand.Kind == lispcode.Local {
					givers[v] = append(givers[v], operand.Variable)
				}
			})
		})
	}
	applied := map[*Variable]bool{}
	for ; len(work) > 0; work = work[1:] {
		if v := work[0]; !applied[v] {
			applied[v], work = true, append(work, givers[v]...)
		}
	}
	return applied
}

func (v *Variable) isSteady() bool {
	return !v.Has(lispcode.Assigned | lispcode.Captured | lispcode.Special)
}

func (s *specialiser) visit(n *Node) {
	switch {
	case n.Scope != nil:
		n.bindings(func(v *Variable, operand *Node) {
			if v.isSteady() {
				v.Holds = operand.Gives()
			}
		})
	case n.Kind != lispcode.Apply && n.Target() != nil:
		if n.Callee = s.copyFor(n); n.Callee.Has(lispcode.Library) && n.Callee.Has(lispcode.Spare) && !n.Callee.Copy {
			n.Callee = nil // the library's own code is as good
		}
	}
}

// copyFor returns the callee's copy for a call's closures, or else the callee.
func (s *specialiser) copyFor(call *Node) *Function {
	f := call.Callee
	var closures []Applicable
	call.bindings(func(v *Variable, operand *Node) {
		if closures = append(closures, Applicable{}); s.applied[v] && v.isSteady() {
			closures[len(closures)-1] = operand.Gives()
		}
	})
	if f.size > maxCopy || !slices.ContainsFunc(closures, func(c Applicable) bool { return c.Function != nil }) {
		return f
	}
	key := fmt.Sprintf("%p", f)
	for _, c := range closures {
		key += fmt.Sprintf(" %p %t", c.Function, c.Named)
	}
	if c := s.copies[key]; c != nil {
		return c
	}
	if s.room -= f.size; s.room < 0 {
		return f
	}
	c := &Function{text: f.text, Copy: true}
	s.decode(c)
	c.Flags |= lispcode.Spare
	for i, closure := range closures {
		c.Scope.Variables[i].Holds = closure
	}
	if c.Has(lispcode.Library) {
		c.omit(c.Scope.Variables[len(closures):c.Required])
	}
	s.copies[key], s.Functions = c, append(s.Functions, c)
	return c
}

// omit drops the code that runs only if one of some parameters is not NIL.
func (f *Function) omit(missing []*Variable) {
	f.Body.Walk(func(n *Node) {
		for n.Kind == lispcode.If && n.Operands[0].Kind == lispcode.Local {
			if v := n.Operands[0].Variable; !slices.Contains(missing, v) || !v.isSteady() || !v.Has(lispcode.Hidden) {
				return
			}
			*n = *n.Operands[2]
		}
	})
}
