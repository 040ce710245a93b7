package ir

import "github.com/telos/telos/internal/abi"

// Load reads the datum at base+offset.
func (b *Builder) Load(k Kind, base *Var, offset uint32) *Var {
	b.agree(base.Type, I32)
	v := b.Var(k.Type())
	b.LoadInto(v, k, base, offset)
	return v
}

// LoadInto is Load, to a variable that exists.
func (b *Builder) LoadInto(v *Var, k Kind, base *Var, offset uint32) {
	in := b.Emit(b.Func.NewInstr(Load, v, base))
	in.Kind, in.Offset = k, offset
}

// Init writes a datum with no write barrier. That is right for an object made
// since the last place that could spill.
func (b *Builder) Init(k Kind, base *Var, offset uint32, x *Var) {
	b.agree(base.Type, I32)
	b.agree(k.Type(), x.Type)
	in := b.Emit(b.Func.NewInstr(Store, nil, base, x))
	in.Kind, in.Offset = k, offset
}

// Store writes a datum. A young pointer stored in an old object is remembered.
func (b *Builder) Store(k Kind, base *Var, offset uint32, x *Var) {
	if k.Holds() != 0 && !x.Const {
		young := b.Register(abi.Young)
		b.If(b.Op(LtU, base, young), func() {
			remember := func() {
				b.Core("heap.Remember", b.OpN(Add, base, int64(offset)), Int(k.Holds()))
			}
			if k == RefSlot {
				b.Unlikely(b.Op(GeU, x, young), remember, nil)
				return
			}
			b.If(b.OpN(Eq, b.OpN(And, b.Unary(Wrap, x), abi.TagMask), abi.PointerTag), func() {
				b.Unlikely(b.Op(GeU, b.Pointee(x), young), remember, nil)
			}, nil)
		}, nil)
	}
	b.Init(k, base, offset, x)
}

// MemoryCopy moves n bytes, which may overlap. If they hold pointers and the
// target may be old, a call of the core's heap.Copied must follow.
func (b *Builder) MemoryCopy(to, from, n *Var) { b.Effect(MemoryCopy, Void, to, from, n) }

// MemoryFill sets n bytes to x.
func (b *Builder) MemoryFill(at, x, n *Var) { b.Effect(MemoryFill, Void, at, x, n) }

// MaxBump is the largest size to Bump. Larger objects come from the core's
// heap.New and heap.NewVector, which collect first if they must, and so spill.
const MaxBump = 4096

// Bump allocates a multiple of 8 bytes, not cleared. It never spills.
func (b *Builder) Bump(size *Var) *Var {
	at := b.As(Address, b.Register(abi.HeapTop))
	top := b.Op(Add, at, size)
	b.SetRegister(abi.HeapTop, top)
	b.Unlikely(b.Op(GtU, top, b.Register(abi.HeapLimit)), func() { b.Core("heap.Overflow") }, nil)
	return at
}

// Alloc makes an object whose aux word is 0. The caller must Init each traced
// slot before anything can spill.
func (b *Builder) Alloc(layout, size uint32) *Var {
	object := b.As(Ref, b.Bump(Int(size)))
	b.Init(Int64, object, 0, Long(int64(layout|abi.HeaderTag)))
	return object
}

// New makes an object of any size, all zero. It spills only if over MaxBump.
func (b *Builder) New(layout, size uint32) *Var {
	if size > MaxBump {
		return b.Core("heap.New", Int(layout))
	}
	object := b.Alloc(layout, size)
	if size > 24*abi.SlotSize {
		b.MemoryFill(b.OpN(Add, object, abi.HeaderSize), Int(0), Int(size-abi.HeaderSize))
		return object
	}
	for offset := size - abi.SlotSize; offset >= abi.HeaderSize; offset -= abi.SlotSize {
		b.Init(Int64, object, offset, Long(0))
	}
	return object
}

// Release gives back an object that nothing refers to, if it is the newest.
func (b *Builder) Release(object *Var, size uint32) {
	newest := b.Op(Eq, b.OpN(Add, object, int64(size)), b.Register(abi.HeapTop))
	b.If(b.Op(And, newest, b.Op(GeU, object, b.Register(abi.Young))), func() {
		b.SetRegister(abi.HeapTop, object)
	}, nil)
}

// Cons makes a pair.
func (b *Builder) Cons(car, cdr *Var) *Var {
	at := b.Bump(Int(abi.PairSize))
	b.Init(ValueSlot, at, 8, cdr)
	b.Init(ValueSlot, at, 0, car)
	return b.Box(at, abi.PairLayout)
}

// Box returns a Value that points to an object whose layout is known.
func (b *Builder) Box(object *Var, layout uint32) *Var {
	return b.As(Value, b.OpN(Or, b.OpN(Shl, b.Unary(ExtendU, object), 32), int64(layout|abi.PointerTag)))
}

// Is returns whether the Value v points to an object with the given layout.
func (b *Builder) Is(v *Var, layout uint32) *Var {
	return b.OpN(Eq, b.Unary(Wrap, v), int64(layout|abi.PointerTag))
}

// Pointee returns the Address that the Value v points to. Unless that is a
// pair, As makes a Ref of it.
func (b *Builder) Pointee(v *Var) *Var { return b.As(Address, b.Unary(Wrap, b.OpN(ShrU, v, 32))) }
