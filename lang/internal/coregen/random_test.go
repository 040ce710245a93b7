package coregen

import (
	"flag"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/lang/internal/backend"
	"github.com/telos/telos/lang/internal/ir"
)

var seeds = flag.Uint64("seeds", 6, "how many random modules to try")

// A weaver writes a function of random arithmetic, memory accesses, calls and
// jumps. It ends when its steps run out, and returns a hash of its variables.
type weaver struct {
	*ir.Builder
	random  *rand.Rand
	vars    [2][]*ir.Var // I32 and I64
	array   uint32
	callees []*ir.Func
}

var edges = []int64{0, 0, 1, 1, 2, 3, 7, 8, 10, 31, 32, 255, -1, -2, 1000003, math.MaxInt32, math.MinInt32, 1 << 32, math.MaxInt64, math.MinInt64}

func pick[T any](r *rand.Rand, from []T) T { return from[r.IntN(len(from))] }

func (w *weaver) expr(wide, depth int) *ir.Var {
	t := []ir.Type{ir.I32, ir.I64}[wide]
	constant := func() *ir.Var { return ir.Const(t, pick(w.random, edges)) }
	if depth == 0 {
		return pick(w.random, w.vars[wide])
	}
	x := w.expr(wide, w.random.IntN(depth))
	switch w.random.IntN(12) {
	case 0:
		return constant()
	case 1, 2, 3:
		return w.Op(pick(w.random, []ir.Op{ir.Add, ir.Add, ir.Sub, ir.Mul, ir.And, ir.And, ir.Or, ir.Xor, ir.Shl, ir.Shr, ir.ShrU, ir.Rotl}), x, constant())
	case 4:
		return w.OpN(ir.Div+ir.Op(w.random.IntN(4)), x, pick(w.random, []int64{1, 2, 3, 7, 8, 10, 1000003, math.MaxInt32}))
	case 5:
		k := pick(w.random, []int64{1, 3, 31, 32})
		first, second := pick(w.random, []ir.Op{ir.Shl, ir.Shr}), pick(w.random, []ir.Op{ir.Shl, ir.Shr, ir.ShrU})
		return w.OpN(second, w.OpN(ir.Or, w.OpN(first, x, k), w.random.Int64N(2)), k)
	case 6:
		return w.Unary(pick(w.random, [][]ir.Op{{ir.Wrap}, {ir.Extend, ir.ExtendU}}[wide]), w.expr(1-wide, depth-1))
	case 7:
		return w.Select(w.test(depth-1), pick(w.random, []*ir.Var{x, constant()}), constant())
	case 8:
		base, offset := w.address()
		return w.Load(w.kind(wide), base, offset)
	}
	return w.Op(pick(w.random, []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor, ir.ShrU}), x, w.expr(wide, depth-1))
}

func (w *weaver) kind(wide int) ir.Kind {
	return pick(w.random, [][]ir.Kind{{ir.U8, ir.S8, ir.U16, ir.S16, ir.Int32, ir.Int32}, {ir.Int64}}[wide])
}

func (w *weaver) address() (*ir.Var, uint32) {
	base := ir.Int(w.array)
	if w.random.IntN(2) == 0 {
		base = w.Op(ir.Add, w.OpN(ir.And, w.vars[0][0], 12), base)
	}
	return base, 4 * w.random.Uint32N(3)
}

func (w *weaver) test(depth int) *ir.Var {
	wide := w.random.IntN(2)
	x, y := w.expr(wide, depth), w.expr(wide, 0)
	if w.random.IntN(3) > 0 {
		y = ir.Const(y.Type, pick(w.random, edges))
	}
	cond := w.Op(ir.Eq+ir.Op(w.random.IntN(10)), x, y)
	switch w.random.IntN(8) {
	case 0:
		return w.Not(cond)
	case 1:
		return w.Op(pick(w.random, []ir.Op{ir.And, ir.Or}), cond, w.test(0))
	}
	return cond
}

func (w *weaver) stmt(depth int) {
	wide := w.random.IntN(2)
	switch n := w.random.IntN(12); {
	case n < 3 && depth > 0:
		choose := pick(w.random, []func(*ir.Var, func(), func()){w.If, w.Unlikely})
		choose(w.test(w.random.IntN(2)), func() { w.stmt(depth - 1); w.stmt(depth - 1) }, func() { w.stmt(depth - 1) })
	case n == 3:
		base, offset := w.address()
		w.Init(w.kind(wide), base, offset, w.expr(wide, 2))
	case n == 4 && w.callees != nil:
		w.Set(pick(w.random, w.vars[1]), w.Call(pick(w.random, w.callees), w.expr(0, 1), w.expr(1, 1)))
	case n == 5:
		w.Poll()
	case n == 6:
		w.Set(w.vars[1][0], w.Op(ir.Add, w.OpN(ir.Mul, w.vars[1][0], 31), w.Unary(ir.Extend, w.test(1))))
	default:
		w.Set(pick(w.random, w.vars[wide]), w.expr(wide, w.random.IntN(4)))
	}
}

func (w *weaver) weave(size int) {
	for wide, p := range w.Func.Params {
		w.vars[wide] = []*ir.Var{p, w.Var(p.Type), w.Var(p.Type), w.Var(p.Type)}
	}
	w.Prologue()
	steps, end := w.Var(ir.I32), w.NewBlock()
	blocks := make([]*ir.Block, size)
	for i := range blocks {
		blocks[i] = w.NewBlock()
	}
	for _, b := range blocks {
		w.Enter(b)
		w.Set(steps, w.OpN(ir.Add, steps, 1))
		w.If(w.OpN(ir.Gt, steps, 25), func() { w.Jump(end) }, nil)
		for range w.random.IntN(4) {
			w.stmt(2)
		}
		switch w.random.IntN(5) {
		case 0, 1:
			w.If(w.test(1), func() { w.Jump(pick(w.random, blocks)) }, nil)
		case 2:
			w.Switch(w.OpN(ir.And, w.expr(0, 1), 3), []*ir.Block{pick(w.random, blocks), pick(w.random, blocks)}, pick(w.random, blocks))
		}
	}
	w.Enter(end)
	hash := ir.Long(0)
	for i := range w.vars[0] {
		hash = w.Op(ir.Add, w.OpN(ir.Mul, hash, 1000003), w.Op(ir.Xor, w.Unary(ir.Extend, w.vars[0][i]), w.vars[1][i]))
	}
	w.Return(hash)
}

// A model runs IR as it was written.
type model struct {
	memory map[uint32]byte
	fuel   int64
}

func (m *model) call(f *ir.Func, args []int64) int64 {
	vars := make([]int64, len(f.Vars))
	for i, p := range f.Params {
		vars[p.ID] = args[i]
	}
	for b := f.Blocks[0]; ; {
		for _, in := range b.Instrs {
			var a []int64
			for _, v := range in.Args {
				if v.Const {
					a = append(a, v.Bits)
				} else {
					a = append(a, vars[v.ID])
				}
			}
			switch in.Op {
			case ir.Return:
				return a[0]
			case ir.Jump:
				b = b.Succs[0]
			case ir.Branch:
				b = b.Succs[number(a[0] == 0)]
			case ir.Switch:
				b = b.Succs[min(int(a[0]), len(b.Succs)-1)]
			case ir.Poll, ir.Prologue:
				m.fuel++
			case ir.Store:
				for i := range in.Kind.Size() {
					m.memory[uint32(a[0])+in.Offset+i] = byte(a[1] >> (8 * i))
				}
			default:
				vars[in.Dst[0].ID] = ir.Const(in.Dst[0].Type, m.value(in, a)).Bits
			}
		}
	}
}

func number(b bool) int64 { return map[bool]int64{true: 1}[b] }

func (m *model) value(in *ir.Instr, a []int64) int64 {
	x, y := a[0], a[len(a)-1]
	ux, uy, n := uint64(x), uint64(y), int(y&63)
	if !ir.Wide(in.Args[0].Type) {
		ux, uy, n = uint64(uint32(x)), uint64(uint32(y)), int(y&31)
	}
	switch {
	case in.Op == ir.Call:
		return m.call(in.Callee, a)
	case in.Op == ir.Select:
		return a[1+number(x == 0)]
	case in.Op == ir.Load:
		var v int64
		for i := range in.Kind.Size() {
			v |= int64(m.memory[uint32(x)+in.Offset+i]) << (8 * i)
		}
		return []int64{v, int64(int8(v)), v, int64(int16(v)), v, v}[in.Kind]
	case in.Op.Compares():
		return number([]bool{x == y, x != y, x < y, x <= y, x > y, x >= y, ux < uy, ux <= uy, ux > uy, ux >= uy}[in.Op-ir.Eq])
	case in.Op >= ir.Div && in.Op <= ir.RemU:
		return []int64{x / y, int64(ux / uy), x % y, int64(ux % uy)}[in.Op-ir.Div]
	case in.Op == ir.Rotl && !ir.Wide(in.Args[0].Type):
		return int64(bits.RotateLeft32(uint32(x), n))
	}
	return map[ir.Op]int64{
		ir.Move: x, ir.Add: x + y, ir.Sub: x - y, ir.Mul: x * y, ir.And: x & y, ir.Or: x | y, ir.Xor: x ^ y,
		ir.Shl: x << n, ir.Shr: x >> n, ir.ShrU: int64(ux >> n), ir.Rotl: int64(bits.RotateLeft64(ux, n)),
		ir.Wrap: x, ir.Extend: x, ir.ExtendU: int64(ux),
	}[in.Op]
}

// The optimiser and the back end must keep the meaning and the fuel of any
// function, whether it runs straight through or resumes at every safe point.
func TestRandomFunctionsAgreeWithModel(t *testing.T) {
	core, err := NewLoader("../../..").Generate("runtime/internal/testdata/bare")
	if err != nil {
		t.Fatal(err)
	}
	cache := wazero.NewCompilationCache()
	overhead := int64(-1)
	for seed := range *seeds {
		random := rand.New(rand.NewPCG(seed, 0))
		m := ir.NewModule(core, core.StaticEnd, core.TableEnd)
		m.Compact = seed%3 == 2
		array := m.Raw(make([]byte, 64))
		main := m.Build(m.NewFunc("main", ir.Void))
		main.Prologue()
		model := &model{memory: map[uint32]byte{}}
		var want []int64
		var leaves []*ir.Func
		for i := range 40 {
			f := m.NewFunc("f", ir.I64, ir.I32, ir.I64)
			f.Inline = ir.InlineSmall
			w := &weaver{Builder: m.Build(f), random: random, array: array, callees: slices.Clip(leaves)}
			if i < 4 {
				w.callees, leaves = nil, append(leaves, f)
			}
			w.weave(1 + random.IntN(1+i/3) + 60*(i/39))
			for range 6 {
				x, y := ir.Int(pick(random, edges)), ir.Long(pick(random, edges))
				main.Core("bare.Send", main.CallIndirect(ir.I64, ir.Int(m.Index(f)), x, y))
				want = append(want, model.call(f, []int64{x.Bits, y.Bits}))
			}
		}
		main.Return()
		entry := m.Index(main.Func)
		unit, err := backend.Compile(m)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		modules, data := backend.Image(core, unit, entry)
		for _, flags := range []uint64{0, boundary.FlagStress} {
			got := run(t, modules, data, wazero.NewRuntimeConfig().WithCompilationCache(cache), 1<<20, 1000, flags)
			for i := range want {
				if got.results[i] != want[i] {
					t.Fatalf("seed %d, flags %d: function %d gave %d, want %d", seed, flags, i/6, got.results[i], want[i])
				}
			}
			if overhead < 0 {
				overhead = got.fuel - model.fuel
			}
			if got.fuel != model.fuel+overhead {
				t.Fatalf("seed %d, flags %d: used %d fuel, want %d", seed, flags, got.fuel, model.fuel+overhead)
			}
		}
	}
}
