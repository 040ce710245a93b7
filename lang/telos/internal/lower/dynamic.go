package lower

import (
	"math"
	"strings"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// The run time's dynamic.go and buffer.go say how these values lie.

// lengthOf loads the number of elements in x, a t. For no object that reads as 0.
func (f *function) lengthOf(x *ir.Var, t *types.Dynamic) *ir.Var {
	at := int64(abi.AuxOffset)
	if t.Kind != types.Chars {
		at = f.number("DynamicLength")
	}
	return within(f.loadIn(boundsRegion, ir.Int32, place{base: x, offset: at}), interval{0, math.MaxInt32 - 1})
}

// dynamicElement is the place of an element, if its index is in range.
func (f *function) dynamicElement(e *tree.Element) place {
	t := e.Of.Type().(*types.Dynamic)
	index := f.snapshot(f.hostValue(e.Index))
	object := f.lend(e.Of)
	f.at(e.Pos())
	position, length := f.OpN(ir.Sub, index, t.Low()), f.lengthOf(object, t)
	f.fail(f.Op(ir.GeU, position, length), "ElementError", given(index, ir.Int(t.Low()), length))
	p := place{base: f.Copy(object), offset: abi.HeaderSize}
	if t.Kind != types.Chars {
		p.offset = f.number("DynamicElements")
	}
	return f.advance(p, f.OpN(ir.Mul, position, f.shape(t.Elem).size))
}

// lend evaluates a Dynamic without marking it as shared.
func (f *function) lend(e tree.Expr) *ir.Var {
	if tree.IsPlace(e) {
		return f.loadScalar(f.place(e), e.Type())
	}
	return f.scalar(e)
}

// load reads the scalar variable e. If the program ever changes a value of its
// type in place, this one is marked as shared.
func (f *function) load(e tree.Expr) *ir.Var {
	x := f.loadScalar(f.place(e), e.Type())
	switch t, _ := e.Type().(*types.Dynamic); {
	case !f.edited[t]:
	case t.Kind == types.Chars:
		f.Unlikely(f.OpN(ir.GtU, f.header(x), abi.BytesLayout|abi.HeaderTag), func() { f.Core("telos.Freeze", x) }, nil)
	default:
		room := place{base: x, offset: f.number("DynamicRoom"), fresh: true}
		f.If(f.loadIn(boundsRegion, ir.Int32, room), func() { f.storeIn(boundsRegion, ir.Int32, room, ir.Int(0)) }, nil)
	}
	return x
}

// shareWithin marks as shared each Dynamic in the n values of type t that were just copied to p.
func (f *function) shareWithin(p place, t types.Type, n *ir.Var) {
	if len(f.edited) > 0 && f.holdsEdited.Holds(t) {
		words := f.reference(p)
		f.Core("telos.Share", f.typeOf(t), n, words[0], words[1])
	}
}

// mayLend reports whether a routine can take a Dynamic for parameter i without
// sharing it: nothing will resize that while the routine runs.
func (f *function) mayLend(r *tree.Routine, i int) bool {
	return r != nil && types.IsDynamic(r.Params[i].Type) && !f.unitOf[r].resizes && !f.variables[r.Params[i]].assigned
}

func (f *function) compareDynamic(op ir.Op, e *tree.Binary) *ir.Var {
	x := f.Copy(f.lend(e.X))
	if k, ok := e.Y.(*tree.Const); ok && k.Value == "" {
		return f.OpN(op, f.lengthOf(x, types.String), 0)
	}
	y := f.lend(e.Y)
	f.beforeCoreCall()
	return f.OpN(op, f.Core("telos.CompareStrings", x, y), 0)
}

// library calls the core. It returns a scalar result, or nil.
func (f *function) library(e *tree.Library) *ir.Var {
	if f.Part != nil && waits(e) { // it would take answers that are meant for Lisp's processes
		f.errors.Add(e.Pos(), "TELOS cannot use Sleep, Delay or AwaitAnswer in a program that also has Lisp")
	}
	var args []*ir.Var
	for i, arg := range e.Args {
		if i > 0 || !e.Edits {
			args = append(args, f.libraryArgument(arg)...)
		}
	}
	if e.Edits {
		args = append(f.libraryArgument(e.Args[0]), args...)
	}
	if p := types.PointerIn(e.Type(), types.Heap); p != nil {
		f.heapObject(p.Target())
	}
	return promise(f.coreAt(e, e.Name, args...), e.Type())
}

func (f *function) libraryArgument(arg tree.Expr) []*ir.Var {
	switch arg := arg.(type) {
	case *tree.TypeOf:
		return []*ir.Var{f.typeOf(arg.Of)}
	case *tree.Located:
		if arg.Changed {
			return f.reference(f.target(arg.X))[:2]
		}
		return f.reference(f.inMemory(arg.X))[:2]
	}
	if types.IsFile(arg.Type()) {
		return []*ir.Var{f.openFile(arg)}
	}
	return []*ir.Var{f.Copy(f.scalar(arg))}
}

// library notes what a call of the core may change.
func (s *scan) library(n *tree.Library) {
	if waits(n) { // other processes, or Go, may run meanwhile
		s.anything()
	}
	if n.Edits {
		whole := n.Args[0].(*tree.Lent).X
		s.edited[whole.Type().(*types.Dynamic)], s.writes = true, true
		if v := s.variables[entire(whole)]; v == nil || v.Ref || v.owner != s.unit {
			s.resizes = true
		}
	}
	if n.Orders == nil {
		return
	}
	if s.traits.capsules.Holds(n.Orders) {
		s.anything()
	}
	if strings.HasPrefix(n.Name, "Table") && s.traits.heapPointers.Holds(n.Orders) {
		s.features.varHash = true
	}
}

// describeDynamic fills in the description of t, with the layout of its objects.
func (l *layouts) describeDynamic(d static, t *types.Dynamic) {
	d.word("Elem", l.descriptor(t.Elem))
	if t.Kind != types.Chars {
		elem := l.shape(t.Elem)
		layout := ir.Layout{
			Size: uint32(l.number("DynamicElements")), Stride: uint32(elem.size), ElemRuns: elem.runs,
			Runs: []ir.Run{{Offset: uint32(l.number("DynamicIndex")), Count: 1, Stride: 4, Holds: abi.HoldsRef}},
		}
		d.word("Elements", l.finish(layout, l.number("VectorOwner"), "RoleOwned", d.at).layout)
	}
}

// initialiseDynamic gives the run time the layouts of string buffers, each of
// which leads to one twice its size, and the routines that order capsules.
func (f *function) initialiseDynamic() {
	if f.edited[types.String] {
		next := uint32(0)
		for size := f.number("LargestBuffer"); size >= f.number("SmallestBuffer"); size /= 2 {
			next = f.module.Layout(ir.Layout{Size: uint32(size), Info: next | uint32(f.number("RoleBuffer"))})
		}
		f.Init(ir.Int32, ir.Int(f.number("Buffers")), 0, ir.Int(next))
	}
	for _, r := range f.program.Routines {
		if len(r.Params) == 2 && f.program.Less[r.Params[0].Type] == r {
			f.described("Type", f.descriptor(r.Params[0].Type)).word("Less", f.module.Index(f.unitOf[r].fn))
		}
	}
}
