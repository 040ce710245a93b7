package lower

import (
	"regexp"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// The fast paths of the built-ins on pairs, arrays and records, and of the predicates.

var carsAndCdrs = regexp.MustCompile(`^C([AD]+)R$`)

func fastValueOf(name string) fastValue {
	if match := carsAndCdrs.FindStringSubmatch(name); match != nil {
		return path(match[1])
	}
	return fastValues[name]
}

var fastValues = map[string]fastValue{
	"CONS":        func(f *function, x []*ir.Var, _ *ir.Block) *ir.Var { return f.Cons(x[0], x[1]) },
	"LISTP":       func(f *function, x []*ir.Var, _ *ir.Block) *ir.Var { return f.Select(f.isPair(x[0]), x[0], nilValue) },
	"RPLACA":      replace('A'),
	"RPLACD":      replace('D'),
	"ELT":         fetchElement("builtin.Vector", "builtin.Vector0"),
	"AREF/2":      fetchElement("builtin.Vector0", "builtin.Vector"),
	"SETA":        storeElement(0, 1, 2, "builtin.Vector", "builtin.Vector0"),
	"ASET/3":      storeElement(1, 2, 0, "builtin.Vector0", "builtin.Vector"),
	"AREF/3":      (*function).fetchFromGrid,
	"ASET/4":      (*function).storeInGrid,
	"AREF":        (*function).fetchFromGrid,
	"ASET":        (*function).storeInGrid,
	"%ELEMENTS":   (*function).elements,
	"GETPROP":     (*function).property,
	"%NEW-RECORD": (*function).newRecord,
	"%FETCH":      (*function).fetchField,
	"%REPLACE":    (*function).replaceField,

	"NCHARS":      (*function).characterCount,
	"NTHCHARCODE": (*function).characterCode,
	"SUBSTRING":   (*function).substring,
	"CONCAT/2":    (*function).concat,

	"LOGAND": bitwise(ir.And),
	"LOGOR":  bitwise(ir.Or),
	"LOGXOR": bitwise(ir.Xor),
	"LSH":    (*function).shiftLeft,
	"RSH":    (*function).shiftRight,
	"LRSH":   (*function).shiftRightUnsigned,
	"ABS":    (*function).absolute,
	"MAX/2":  extreme(ir.Ge),
	"MIN/2":  extreme(ir.Le),
}

var fastTests = map[string]fastTest{
	"EQ":     simply(func(f *function, x []*ir.Var) *ir.Var { return f.Op(ir.Eq, x[0], x[1]) }),
	"NEQ":    simply(func(f *function, x []*ir.Var) *ir.Var { return f.Op(ir.Ne, x[0], x[1]) }),
	"NULL":   simply(func(f *function, x []*ir.Var) *ir.Var { return f.isNil(x[0]) }),
	"LISTP":  simply(func(f *function, x []*ir.Var) *ir.Var { return f.isPair(x[0]) }),
	"NLISTP": simply(func(f *function, x []*ir.Var) *ir.Var { return f.Not(f.isPair(x[0])) }),
	"SMALLP": simply(func(f *function, x []*ir.Var) *ir.Var { return f.areInts(x[0]) }),
	"ZEROP":  ofInteger(func(f *function, x *ir.Var) *ir.Var { return f.OpN(ir.Eq, x, 0) }),
	"MINUSP": ofInteger(func(f *function, x *ir.Var) *ir.Var { return f.OpN(ir.Lt, x, 0) }),
	"ODDP":   parity(ir.Ne),
	"EVENP":  parity(ir.Eq),

	"ATOM":     oneOf("integer", "symbol", "float"),
	"LITATOM":  oneOf("symbol"),
	"NUMBERP":  oneOf("integer", "float"),
	"FIXP":     oneOf("integer"),
	"EQUAL":    (*function).testEqual,
	"EQP":      (*function).testEqual,
	"%RECORDP": (*function).testRecord,
}

func (f *function) isPair(v *ir.Var) *ir.Var { return f.Is(v, abi.PairLayout) }

// isList is true of a pair and of NIL.
func (f *function) isList(v *ir.Var) *ir.Var {
	return f.OpN(ir.Eq, f.OpN(ir.Or, f.Unary(ir.Wrap, v), abi.PairLayout), abi.PairWord)
}

func (f *function) elements(x []*ir.Var, slow *ir.Block) *ir.Var {
	f.guard(f.isList(x[0]), slow)
	return x[0]
}

func half(letter byte) (ir.Region, uint32) {
	if letter == 'A' {
		return regionCar, 0
	}
	return regionCdr, abi.SlotSize
}

// path takes the letters of a name such as CADR. Both halves of NIL are NIL.
func path(letters string) fastValue {
	return func(f *function, x []*ir.Var, slow *ir.Block) *ir.Var {
		v := x[0]
		for i := len(letters) - 1; i >= 0; i-- {
			f.guard(f.isList(v), slow)
			region, offset := half(letters[i])
			v = f.load(region, ir.ValueSlot, f.Pointee(v), offset)
		}
		return v
	}
}

func replace(letter byte) fastValue {
	return func(f *function, x []*ir.Var, slow *ir.Block) *ir.Var {
		f.guard(f.isPair(x[0]), slow)
		region, offset := half(letter)
		f.store(region, f.Pointee(x[0]), offset, x[1])
		return x[0]
	}
}

// element returns where an element is, less abi.HeaderSize. A Vector counts from 1.
func (f *function) element(array, index *ir.Var, kinds []string, slow *ir.Block) *ir.Var {
	if other := map[string]batch.Flags{"builtin.Vector": lispcode.FromOne, "builtin.Vector0": lispcode.FromZero}[kinds[1]]; !f.source.Has(other) {
		kinds = kinds[:1]
	}
	offset, found := f.Var(ir.I64), f.NewBlock()
	for i, kind := range kinds {
		next, origin := slow, int64(0)
		if i < len(kinds)-1 {
			next = f.NewBlock()
		}
		if kind == "builtin.Vector" {
			origin = 1
		}
		f.guard(f.Is(array, f.number(kind)), next)
		f.Set(offset, f.OpN(ir.Sub, index, origin<<1))
		f.Jump(found)
		if next != slow {
			f.Enter(next)
		}
	}
	f.Enter(found)
	return f.slot(f.Pointee(array), offset, slow)
}

// slot checks a tagged index from 0. Turned right, one that is no integer is out of range too.
func (f *function) slot(vector, index *ir.Var, slow *ir.Block) *ir.Var {
	length := f.Unary(ir.ExtendU, f.load(regionFixed, ir.Int32, vector, abi.AuxOffset))
	f.guard(f.Op(ir.LtU, f.OpN(ir.Rotl, index, 63), length), slow)
	return f.Op(ir.Add, vector, f.OpN(ir.Shl, f.Unary(ir.Wrap, index), 2))
}

func fetchElement(kinds ...string) fastValue {
	return func(f *function, x []*ir.Var, slow *ir.Block) *ir.Var {
		return f.load(regionElement, ir.ValueSlot, f.element(x[0], x[1], kinds, slow), abi.HeaderSize)
	}
}

func storeElement(array, index, value int, kinds ...string) fastValue {
	return func(f *function, x []*ir.Var, slow *ir.Block) *ir.Var {
		f.store(regionElement, f.element(x[array], x[index], kinds, slow), abi.HeaderSize, x[value])
		return x[value]
	}
}

// property looks at the first few properties of a symbol.
func (f *function) property(x []*ir.Var, slow *ir.Block) *ir.Var {
	result, done := f.Var(ir.Value), f.NewBlock()
	f.guard(f.Is(x[0], f.number("object.Symbol")), slow)
	list := f.Load(ir.ValueSlot, f.Pointee(x[0]), f.number("object.Symbol.Plist"))
	for range lispcode.InlineProperties {
		rest := path("D")(f, []*ir.Var{list}, slow)
		f.Set(result, path("A")(f, []*ir.Var{rest}, slow))
		f.guard(f.Op(ir.Ne, f.load(regionCar, ir.ValueSlot, f.Pointee(list), 0), x[1]), done)
		list = f.load(regionCdr, ir.ValueSlot, f.Pointee(rest), abi.SlotSize)
	}
	f.Set(result, nilValue)
	f.Branch(f.isNil(list), done, slow)
	f.Enter(done)
	return result
}

func (f *function) newRecord(x []*ir.Var, _ *ir.Block) *ir.Var {
	if fields := x[1]; fields.Const && fields.Bits&1 == 0 && uint64(fields.Bits>>1) <= lispcode.InlineFields {
		return f.vector("builtin.Record", append(x[:1:1], repeat(nilValue, int(fields.Bits>>1))...))
	}
	return f.Core("builtin.NewRecord", x...)
}

func (f *function) vector(kind string, slots []*ir.Var) *ir.Var {
	layout := f.number(kind)
	object := f.Alloc(layout, abi.HeaderSize+uint32(len(slots))*abi.SlotSize)
	f.Init(ir.Int32, object, abi.AuxOffset, ir.Int(len(slots)))
	for i, v := range slots {
		f.Init(ir.ValueSlot, object, abi.HeaderSize+uint32(i)*abi.SlotSize, v)
	}
	return f.Box(object, layout)
}

func (f *function) testRecord(x []*ir.Var, yes, no, _ *ir.Block) {
	f.guard(f.Is(x[0], f.number("builtin.Record")), no)
	f.Branch(f.Op(ir.Eq, f.load(regionFixed, ir.ValueSlot, f.Pointee(x[0]), abi.HeaderSize), x[1]), yes, no)
}

// field takes a record, its type and an index from 1.
func (f *function) field(x []*ir.Var, slow *ir.Block) *ir.Var {
	matches := f.NewBlock()
	f.testRecord(x, matches, slow, nil)
	f.Enter(matches)
	f.guard(f.OpN(ir.Ne, x[2], 0), slow)
	if last := f.unit.lastField[f.loaded[x[1]]]; last > 0 {
		f.slot(f.Pointee(x[0]), ir.Const(ir.Value, last), slow) // this check then serves for all its fields
	}
	return f.slot(f.Pointee(x[0]), x[2], slow)
}

// lastFields finds, for each type of record, the highest tagged index that the batch uses.
func lastFields(b *batch.Batch) map[batch.Value]int64 {
	last := map[batch.Value]int64{}
	for _, f := range b.Functions {
		f.Body.Walk(func(n *batch.Node) {
			if name := nameOf(n); name != "%FETCH" && name != "%REPLACE" || len(n.Operands) < 3 {
				return
			}
			if kind, index := n.Operands[1], n.Operands[2]; kind.Kind == lispcode.Const && kind.Value.Moves && index.Kind == lispcode.Const && !index.Value.Moves && index.Value.Bits&1 == 0 {
				last[kind.Value] = max(last[kind.Value], index.Value.Bits)
			}
		})
	}
	return last
}

func (f *function) fetchField(x []*ir.Var, slow *ir.Block) *ir.Var {
	return f.load(regionElement, ir.ValueSlot, f.field(x, slow), abi.HeaderSize)
}

func (f *function) replaceField(x []*ir.Var, slow *ir.Block) *ir.Var {
	f.store(regionElement, f.field(x, slow), abi.HeaderSize, x[3])
	return x[3]
}

func simply(holds func(f *function, x []*ir.Var) *ir.Var) fastTest {
	return func(f *function, x []*ir.Var, yes, no, _ *ir.Block) { f.Branch(holds(f, x), yes, no) }
}

func ofInteger(holds func(f *function, x *ir.Var) *ir.Var) fastTest {
	return func(f *function, x []*ir.Var, yes, no, slow *ir.Block) {
		f.guard(f.areInts(x[0]), slow)
		f.Branch(holds(f, x[0]), yes, no)
	}
}

// parity leaves a modulus, if one is given, to the built-in.
func parity(op ir.Op) fastTest {
	return func(f *function, x []*ir.Var, yes, no, slow *ir.Block) {
		for _, modulus := range x[1:] {
			f.guard(f.isNil(modulus), slow)
		}
		f.guard(f.areInts(x[0]), slow)
		f.Branch(f.OpN(op, f.OpN(ir.And, x[0], 2), 0), yes, no)
	}
}

func (f *function) testEqual(x []*ir.Var, yes, no, slow *ir.Block) {
	for _, v := range x {
		if v.Const && (v.Bits == lispcode.Nil || v.Bits == lispcode.T || uint32(v.Bits) == f.number("object.Symbol")|abi.PointerTag) {
			f.Branch(f.Op(ir.Eq, x[0], x[1]), yes, no)
			return
		}
	}
	f.guard(f.Op(ir.Ne, x[0], x[1]), yes)
	f.guard(f.Not(f.areInts(x...)), no)
	f.Branch(f.Is(x[0], f.number("object.Symbol")), no, slow)
}

func oneOf(kinds ...string) fastTest {
	return func(f *function, x []*ir.Var, yes, no, _ *ir.Block) {
		v := x[0]
		accept := func(cond *ir.Var) { f.guard(f.Not(cond), yes) }
		f.guard(f.Not(f.isPair(v)), no)
		for _, kind := range kinds {
			switch kind {
			case "integer":
				accept(f.areInts(v))
				accept(f.Is(v, f.number("data.Big")))
			case "float":
				accept(f.isUnboxedFloat(v))
				accept(f.Is(v, f.number("data.Flonum")))
			default:
				accept(f.Is(v, f.number("object.Symbol")))
				accept(f.isNil(v))
				accept(f.Op(ir.Eq, v, tValue))
			}
		}
		f.Jump(no)
	}
}
