// Package verify checks that IR is well formed. Tests run it after every pass, so
// that a fault is blamed on the pass that made it.
package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/lang/internal/flow"
	"github.com/telos/telos/lang/internal/ir"
)

// A Form is what a stage of the compiler promises. In every form the blocks are as flow.Order leaves them.
type Form uint8

// The forms, in the order that a function takes them.
const (
	Written   Form = iota // by a front end: with safe points, and no meter
	Lowered               // the meter and the spills are plain code
	Reducible             // and each loop has one entry
	SSA                   // and each variable is assigned once, before all its uses
)

// After panics if tuning.VerifyIR is set and a pass has left f out of form.
func After(pass string, f *ir.Func, form Form) {
	if !tuning.VerifyIR {
		return
	}
	if err := Func(f, form); err != nil {
		panic(fmt.Sprintf("after %s: %v\n%v", pass, err, f))
	}
}

// Func returns the first way in which f is out of form, or nil. It changes nothing.
func Func(f *ir.Func, form Form) error {
	if err := edges(f); err != nil {
		return err
	}
	for _, b := range f.Blocks {
		if len(b.Params) > 0 && form != SSA {
			return fmt.Errorf("b%d has parameters before single assignment", b.ID)
		}
		for _, in := range b.Instrs {
			if err := instr(f, b, in, form); err != nil {
				return fmt.Errorf("b%d: %v: %w", b.ID, in, err)
			}
		}
	}
	if form < Reducible {
		return nil
	}
	tree := flow.Dominators(f)
	for _, b := range f.Blocks {
		for _, s := range b.Succs {
			if s.ID <= b.ID && !tree.Dominates(s, b) {
				return fmt.Errorf("the loop at b%d has another entry", s.ID)
			}
		}
	}
	if form < SSA {
		return nil
	}
	return singleAssignment(f, tree)
}

// edges checks each block's end, and that predecessors mirror successors.
func edges(f *ir.Func) error {
	listed := func(b *ir.Block) bool { return b.ID < len(f.Blocks) && f.Blocks[b.ID] == b }
	arrived := make([]int, len(f.Blocks))
	for id, b := range f.Blocks {
		terminates := func(in *ir.Instr) bool { return in.Op.Terminates() }
		switch {
		case b.ID != id:
			return fmt.Errorf("b%d is in place %d", b.ID, id)
		case len(b.Instrs) == 0 || slices.IndexFunc(b.Instrs, terminates) != len(b.Instrs)-1:
			return fmt.Errorf("b%d does not end with its only terminator", id)
		case !suits(b.Last().Op, len(b.Succs)):
			return fmt.Errorf("b%d ends with %v, but has %d successors", id, b.Last().Op, len(b.Succs))
		case id > 0 && arrived[id] == 0:
			return fmt.Errorf("no earlier block leads to b%d", id)
		}
		for _, s := range b.Succs {
			if !listed(s) {
				return fmt.Errorf("b%d leads out of the function", id)
			}
			if i := arrived[s.ID]; i >= len(s.Preds) || s.Preds[i] != b {
				return fmt.Errorf("b%d does not list b%d as a predecessor", s.ID, id)
			}
			arrived[s.ID]++
		}
	}
	for _, b := range f.Blocks {
		if arrived[b.ID] != len(b.Preds) {
			return fmt.Errorf("b%d lists a predecessor that it has not", b.ID)
		}
	}
	if arrived[0] > 0 {
		return errors.New("the entry has a predecessor")
	}
	return nil
}

func suits(terminator ir.Op, successors int) bool {
	switch terminator {
	case ir.Jump:
		return successors == 1
	case ir.Branch:
		return successors == 2
	case ir.Switch:
		return successors >= 1
	}
	return successors == 0
}

// singleAssignment goes through the blocks in order, so it meets a block after those that dominate it.
func singleAssignment(f *ir.Func, tree *flow.Tree) error {
	assignedIn := make([]*ir.Block, len(f.Vars))
	assign := func(b *ir.Block, vars []*ir.Var) error {
		for _, v := range vars {
			if v.Const || !owns(f, v) || assignedIn[v.ID] != nil {
				return fmt.Errorf("b%d assigns %v, which is not a new variable", b.ID, v)
			}
			assignedIn[v.ID] = b
		}
		return nil
	}
	if err := assign(f.Blocks[0], f.Params); err != nil {
		return err
	}
	for _, b := range f.Blocks {
		if err := assign(b, b.Params); err != nil {
			return err
		}
		for _, in := range b.Instrs {
			for _, v := range in.Args {
				if !v.Const && (assignedIn[v.ID] == nil || !tree.Dominates(assignedIn[v.ID], b)) {
					return fmt.Errorf("b%d: %v: %v is not assigned on every path", b.ID, in, v)
				}
			}
			if err := assign(b, in.Dst); err != nil {
				return err
			}
		}
	}
	return nil
}

func owns(f *ir.Func, v *ir.Var) bool { return v.ID < len(f.Vars) && f.Vars[v.ID] == v }
