package lower

import (
	"fmt"

	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// A handover is a site at which the interpreter may hand a running activation over,
// by building a frame that waits there: a GO back to a label, or a call.
type handover struct {
	site    ir.Site
	home    *ir.Var
	shared  bool
	scopes  []*scope
	waiting []number
}

// allowHandover notes that the instruction just emitted is n's site, in the scopes down to a depth.
func (f *function) allowHandover(n *batch.Node, depth int) {
	if n.Handover < 0 || f.source.Has(lispcode.Spare) {
		return
	}
	h := &f.unit.handovers[n.Handover]
	*h = handover{home: f.home, shared: f.Func.Shared, scopes: append([]*scope(nil), f.scopes[:depth+1]...), waiting: append([]number(nil), f.waiting...)}
	f.Block.Last().Site = &h.site
}

// awaited is allowHandover for a call, whose result it passes on.
func (f *function) awaited(n *batch.Node, result *ir.Var) *ir.Var {
	if result.Type == ir.Value {
		f.allowHandover(n, len(f.scopes)-1)
	}
	return result
}

// turn emits the safe point of a GO back to a label, in the label's scope.
func (f *function) turn(n *batch.Node) {
	inner := f.Scope
	if inner != nil {
		f.Scope = f.scopes[n.Depth].ir
	}
	f.Poll()
	f.allowHandover(n, n.Depth)
	f.Scope = inner
}

// DescribeHandovers adds their table to m's static data, and returns its address.
// The back end must have run, since it lays out the frames.
func (r *Result) DescribeHandovers(m *ir.Module) uint32 {
	var words []uint32
	for i := range r.handovers {
		h := &r.handovers[i]
		words = append(words, h.site.Address)
		for _, v := range h.site.Slots {
			words = append(words, uint32(h.source(v)))
		}
	}
	return m.Raw(ir.Words(words...))
}

// source says where the interpreter finds the content of a slot.
func (h *handover) source(slot *ir.Var) int {
	switch {
	case slot == h.home && h.shared:
		return lispcode.SlotZero
	case slot == h.home:
		return lispcode.SlotTrue
	}
	for _, s := range h.scopes {
		for i, v := range s.variables {
			place := s.depth<<lispcode.SlotDepthShift | i<<lispcode.SlotIndexShift
			switch {
			case slot == v.outer:
				return lispcode.SlotOuter
			case slot == v.local && v.boxed:
				return lispcode.SlotCell | place
			case slot == v.local:
				return lispcode.SlotValue | place
			}
		}
	}
	for i, operand := range h.waiting {
		switch slot {
		case operand.value:
			return lispcode.SlotOperand | i<<lispcode.SlotIndexShift
		case operand.float:
			return lispcode.SlotZero // the interpreter's floats are boxed
		}
	}
	panic(fmt.Sprintf("the interpreter has nothing for variable %d of a frame", slot.ID))
}
