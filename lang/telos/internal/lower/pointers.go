package lower

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (f *function) newVariable(e *tree.New) *ir.Var {
	t := e.Target
	var subpool *ir.Var
	if e.Subpool != nil {
		subpool = f.narrow(f.scalar(e.Subpool))
	}
	allocate := func(t types.Type, bounds []*ir.Var) place {
		f.at(e.Pos())
		if subpool == nil || !f.features.subpools {
			return f.newPlace(f.heapObject(t).object, t, bounds)
		}
		f.Core("telos.OpenSubpool", subpool)
		p, owner := f.newPlace(f.heapObject(t).object, t, bounds), int64(abi.AuxOffset)
		if len(bounds) > 0 {
			owner = f.number("VectorOwner")
		}
		f.Init(ir.Int32, p.base, uint32(owner), subpool)
		return p
	}
	if !f.fits(t, e.Pos()) {
		return ir.Static(0)
	}
	switch value := e.Value.(type) {
	case nil:
		return allocate(t, f.requestedBounds(e)).base
	case *tree.RecordOf, *tree.ArrayOf:
		if value.Type() == t {
			return f.construct(value, allocate).base
		}
	}
	if isScalar(t) {
		x := f.scalar(e.Value)
		p := allocate(t, nil)
		f.storeScalar(p, t, x)
		return p.base
	}
	from := f.place(e.Value)
	p := allocate(t, from.bounds)
	f.copy(p, from, t)
	return p.base
}

func (f *function) requestedBounds(e *tree.New) (bounds []*ir.Var) {
	for _, b := range e.Bounds {
		low, high := f.snapshot(f.scalar(b.Low)), f.snapshot(f.scalar(b.High))
		f.at(e.Pos())
		f.refuse(f.Op(ir.And, f.Op(ir.Gt, low, high), f.Op(ir.Ne, f.OpN(ir.Sub, low, 1), high)),
			"the array's upper bound is below its lower bound")
		bounds = append(bounds, low, high)
	}
	return bounds
}

func (f *function) dispose(e *tree.Builtin) {
	pointer := f.scalar(e.Args[0])
	f.at(e.Pos())
	t := e.Args[0].Type().(*types.Pointer)
	if t.Space != types.Heap || t.Target() == nil || f.attaching.Holds(t.Target()) {
		f.Core("telos.Dispose", pointer)
		return
	}
	o := f.heapObject(t.Target())
	f.fail(f.Not(f.has(pointer, o.layout)), "PointerError", given(pointer))
	f.storeIn(headerRegion, ir.Int32, place{base: pointer}, ir.Int(o.disposed|abi.HeaderTag))
}

// checkReference checks a use of a Var parameter or of a With's record, which
// lies at p, if its object may have been disposed since the reference was made.
func (f *function) checkReference(e *tree.Use, p place) {
	v := f.variables[e.Var]
	if !v.Ref || v.outsideHeap || p.base == nil || !f.features.disposes || !v.owner.disposes {
		return
	}
	f.at(e.Pos())
	// A static variable has no object, and reads as a layout that is all zero.
	info := f.loadIn(layoutRegion, ir.U8, place{index: f.header(p.base), offset: abi.LayoutInfo - abi.HeaderTag})
	f.fail(f.OpN(ir.Eq, f.OpN(ir.And, info, f.number("RoleMask")), f.number("RoleDisposed")), "PointerError", given(p.base))
}

// witness returns the object whose layout tells what a pointer leads to.
func (f *function) witness(x *ir.Var, space types.Space) *ir.Var {
	if space == types.Process {
		return f.Load(ir.RefSlot, x, f.module.Number("control.Process.Block"))
	}
	return x
}

// layoutFor is the layout of the witness for a target.
func (f *function) layoutFor(target types.Type, space types.Space) uint32 {
	switch space {
	case types.Routine:
		return f.block(target.(*types.Form)).reference
	case types.Process:
		return f.block(target.(*types.Form)).layout
	}
	return f.heapObject(target).layout
}

func (f *function) checkNarrow(x *ir.Var, t *types.Pointer) {
	object, layout := f.witness(x, t.Space), ir.Int(f.layoutFor(t.Target(), t.Space))
	f.Unlikely(f.Not(f.has(object, uint32(layout.Bits))), func() { f.Core("telos.CheckNarrow", object, layout) }, nil)
}

func (f *function) typecase(s *tree.Typecase) {
	x, space := f.scalar(s.X), s.X.Type().(*types.Pointer).Space
	f.at(s.X.Pos())
	header, done := f.header(f.witness(x, space)), f.NewBlock()
	for _, arm := range s.Arms {
		yes, no := f.NewBlock(), f.NewBlock()
		f.Branch(f.OpN(ir.Eq, header, int64(f.layoutFor(arm.Type, space)|abi.HeaderTag)), yes, no)
		f.arm(yes, arm.Body, done)
		f.Enter(no)
	}
	f.at(s.X.Pos())
	if s.Otherwise == nil {
		f.Core("telos.PointerError", f.witness(x, space))
	}
	f.Core("telos.CheckLive", x)
	f.stmt(s.Otherwise)
	f.Enter(done)
}

func (f *function) sameType(e *tree.Builtin) *ir.Var {
	x, y := f.scalar(e.Args[0]), f.scalar(e.Args[1])
	space := e.Args[0].Type().(*types.Pointer).Space
	same := f.Core("telos.SameType", f.witness(x, space), f.witness(y, space))
	if space == types.Process {
		same = f.Op(ir.And, same, f.Op(ir.And, f.Core("telos.Alive", x), f.Core("telos.Alive", y)))
	}
	return truth(same)
}

func (f *function) varHash(e tree.Expr) *ir.Var {
	deref, ok := e.(*tree.Deref)
	if !ok {
		return f.Core("telos.VarHash", f.reference(f.target(e))[:2]...)
	}
	// The pointer may be multi-type.
	return f.coreAt(e, "ObjectHash", f.scalar(deref.Pointer))
}

// bindParameter is Bind.
func (f *function) bindParameter(e *tree.Builtin) {
	words := f.reference(f.target(e.Args[1]))
	if parameter, ok := e.Args[0].(*tree.ProcessParam); ok {
		f.storeWords(f.processParameter(parameter), words)
	} else {
		f.storeWords(f.field(e.Args[0].(*tree.Select)), words)
	}
}
