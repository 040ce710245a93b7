package lower

import (
	"slices"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An object is a kind of heap object; see the run time's types.go for its parts.
type object struct {
	layout, size uint32 // for a vector, the size before its elements
	owned        bool   // it records the process that made it
}

// twins are the layouts of what New makes, before and after Dispose.
type twins struct {
	object
	disposed uint32
}

// A block holds the parameters of a coroutine or an event. Its layout, and
// that of routine references, stand for its form.
type block struct {
	object
	offsets   []int64
	reference uint32
}

func (l *layouts) number(name string) int64 { return int64(l.module.Number("telos." + name)) }

// headed is the start of an object's shape.
func headed() shape { return shape{size: abi.HeaderSize, align: 8} }

// objectOf makes the layout for a shape that starts as headed does.
func (l *layouts) objectOf(s shape, role string, descriptor uint32) object {
	if l.hashed {
		s.add(kindShape(ir.Int32))
	}
	return l.finish(ir.Layout{Size: ir.Align(uint32(s.size)), Runs: s.runs}, abi.AuxOffset, role, descriptor)
}

func (l *layouts) finish(layout ir.Layout, owner int64, role string, descriptor uint32) object {
	o := object{size: layout.Size, owned: l.owned && role == "RoleOwned"}
	if o.owned {
		layout.Runs = slices.Insert(slices.Clone(layout.Runs), 0,
			ir.Run{Offset: uint32(owner), Count: 1, Stride: 4, Holds: abi.HoldsRef})
	}
	layout.Info = descriptor | uint32(l.number(role))
	o.layout = l.module.Layout(layout)
	return o
}

// objectFor makes the layout of objects that hold one t.
func (l *layouts) objectFor(t types.Type, role string, descriptor uint32) object {
	value := l.shape(t)
	if types.IsOpen(t) {
		layout := ir.Layout{Size: uint32(l.dataOffset(t)), Stride: uint32(value.size), ElemRuns: value.runs}
		return l.finish(layout, l.number("VectorOwner"), role, descriptor)
	}
	s := headed()
	s.add(value)
	return l.objectOf(s, role, descriptor)
}

// dataOffset is where the value lies in an object that holds one t.
func (l *layouts) dataOffset(t types.Type) int64 {
	if open, _ := openDimensions(t); len(open) > 0 {
		return l.number("VectorBounds") + int64(len(open))*l.number("BoundsSize")
	}
	return abi.HeaderSize
}

// heapObject returns the layouts of the objects that New makes of t.
func (l *layouts) heapObject(t types.Type) twins {
	d := l.descriptor(t) // which may lead back to t
	v, known := l.heapObjects[t]
	if !known {
		v = twins{l.objectFor(t, "RoleVariable", d), l.objectFor(t, "RoleDisposed", d).layout}
		l.heapObjects[t] = v
		l.described("Type", d).word("Layout", v.layout).word("Disposed", v.disposed)
	}
	return v
}

// temporary returns the layout of an object that holds a t for the code that made it.
func (l *layouts) temporary(t types.Type) object {
	if _, known := l.temporaries[t]; !known {
		l.temporaries[t] = l.objectFor(t, "RoleOwned", 0)
	}
	return l.temporaries[t]
}

func (l *layouts) block(form *types.Form) *block {
	if b := l.forms[form]; b != nil {
		return b
	}
	b, s := &block{}, headed()
	l.forms[form] = b
	var views []view
	for _, p := range form.Params {
		part := l.shape(p.Type)
		if p.ByReference() {
			part, _ = wordsShape(referenceTypes(p.Type))
		}
		b.offsets = append(b.offsets, s.add(part))
		views = append(views, view{p.Name, p.Type, b.offsets[len(views)], p.ByReference()})
	}
	describe := l.describeViews
	if form.Kind == types.Handler { // an event that has no handler shows its parameters
		describe = l.recordOf
	}
	b.object = l.objectOf(s, "RoleOwned", describe(form.Name, views))
	b.reference = l.module.Layout(ir.Layout{Size: 2 * abi.HeaderSize, Info: uint32(l.number("RoleClosure"))})
	return b
}

// allocate makes an object that is all zero.
func (f *function) allocate(o object) *ir.Var {
	object := f.New(o.layout, o.size)
	f.own(o, object, abi.AuxOffset)
	return object
}

func (f *function) own(o object, object *ir.Var, offset int64) {
	if o.owned {
		f.Init(ir.RefSlot, object, uint32(offset), f.controlState("control.Current"))
	}
}

// release gives back an object that no older one refers to, if it is the newest.
// Clone makes its copies in no such order.
func (f *function) release(o object, object *ir.Var) {
	if !f.owned {
		f.Release(object, o.size)
	}
}

// newPlace makes an object for a t, with the given bounds if that is open.
func (f *function) newPlace(o object, t types.Type, bounds []*ir.Var) place {
	p := place{offset: f.dataOffset(t), bounds: bounds}
	if len(bounds) == 0 {
		p.base = f.allocate(o)
		return p
	}
	const most = 1<<32 - 1
	limit := func(n *ir.Var) *ir.Var { return f.Select(f.OpN(ir.GtU, n, most), ir.Long(most), n) }
	count := ir.Long(1)
	for i := 0; i < len(bounds); i += 2 {
		low, high := f.widen(bounds[i]), f.widen(bounds[i+1])
		length := f.Select(f.Op(ir.Lt, high, low), ir.Long(0), f.OpN(ir.Add, limit(f.Op(ir.Sub, high, low)), 1))
		count = limit(f.Op(ir.Mul, count, length))
	}
	p.base = f.Core("heap.NewVector", ir.Int(o.layout), f.Unary(ir.Wrap, count))
	f.own(o, p.base, f.number("VectorOwner"))
	for i, bound := range bounds {
		f.Init(ir.Int64, p.base, uint32(f.number("VectorBounds"))+8*uint32(i), f.widen(bound))
	}
	return p
}

// newTemporary makes room for a value that no variable holds.
func (f *function) newTemporary(t types.Type, bounds []*ir.Var) place {
	f.fits(t, f.pos)
	return f.newPlace(f.temporary(t), t, bounds)
}

// duplicate copies the t at p to a temporary.
func (f *function) duplicate(p place, t types.Type) place {
	twin := f.newTemporary(t, p.bounds)
	f.copy(twin, p, t)
	return twin
}

// contents is the place of the t in an object.
func (f *function) contents(object *ir.Var, t types.Type) place {
	p := place{base: object, offset: f.dataOffset(t)}
	open, _ := openDimensions(t)
	for i, a := range open {
		for _, end := range []int64{0, 8} {
			at := f.number("VectorBounds") + int64(i)*f.number("BoundsSize") + end
			p.bounds = append(p.bounds, f.loadIn(boundsRegion, ir.KindOf(irType(a.Index)), place{base: object, offset: at}))
		}
	}
	return p
}

// header loads an object's layout word, which for Nil is 0.
func (f *function) header(object *ir.Var) *ir.Var {
	return f.loadIn(headerRegion, ir.Int32, place{base: object})
}

// has tests whether an object has a layout, and so is neither Nil nor disposed.
func (f *function) has(object *ir.Var, layout uint32) *ir.Var {
	return f.OpN(ir.Eq, f.header(object), int64(layout|abi.HeaderTag))
}

// runtime loads one of the run time's variables.
func (f *function) runtime(kind ir.Kind, name string) *ir.Var {
	return f.Load(kind, ir.Int(f.number(name)), 0)
}
