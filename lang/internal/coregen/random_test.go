package coregen

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tetratelabs/wazero"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/lang/internal/backend"
	"github.com/telos/telos/lang/internal/ir"
)

var seeds = flag.Uint64("seeds", 6, "how many random modules to try")

func init() { tuning.VerifyIR = true }

// A weaver writes a function of random arithmetic, memory accesses, objects, calls and
// jumps. It ends when its steps run out, and returns a hash of its variables.
type weaver struct {
	*ir.Builder
	random  *rand.Rand
	vars    [2][]*ir.Var // I32 and I64
	floats  []*ir.Var
	refs    []*ir.Var // each always leads to a node
	boxed   *ir.Var   // a Value: an integer, or a pointer to a node
	node    uint32    // its layout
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
	switch w.random.IntN(14) {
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
	case 9:
		return w.resized(wide, w.Unary(pick(w.random, []ir.Op{ir.ToInt, ir.ToBits}), w.notNaN(depth-1)))
	case 10:
		return w.resized(wide, w.Load(ir.Int64, w.ref(depth-1), nodeInteger))
	}
	return w.Op(pick(w.random, []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor, ir.ShrU}), x, w.expr(wide, depth-1))
}

// resized gives an I64 the width that is wanted.
func (w *weaver) resized(wide int, x *ir.Var) *ir.Var {
	if wide == 0 {
		return w.Unary(ir.Wrap, x)
	}
	return x
}

var floatEdges = []float64{0, math.Copysign(0, -1), 1, -1, 0.5, 2.5, -3.5, 0.1, 1 << 53, 1 << 63, 1e308, 5e-324, math.Inf(1), math.NaN()}

func (w *weaver) float(depth int) *ir.Var {
	if depth == 0 {
		return pick(w.random, []*ir.Var{pick(w.random, w.floats), ir.Float(pick(w.random, floatEdges))})
	}
	switch w.random.IntN(9) {
	case 0:
		return w.Unary(ir.Neg+ir.Op(w.random.IntN(7)), w.float(depth-1))
	case 1:
		return w.Unary(ir.ToFloat, w.expr(w.random.IntN(2), depth-1))
	case 2:
		return w.Unary(ir.FromBits, w.expr(1, depth-1))
	case 3:
		return w.Op(ir.CopySign, w.float(depth-1), w.notNaN(depth-1))
	case 4:
		return w.Select(w.test(depth-1), w.float(depth-1), w.float(0))
	case 5:
		return w.Load(ir.Float64, w.ref(depth-1), nodeFloat)
	}
	return w.Op(ir.Add+ir.Op(w.random.IntN(4)), w.float(depth-1), w.float(w.random.IntN(depth)))
}

// checkedFloats works out a row of floats, and leaves a sign of the first check that fails.
func (w *weaver) checkedFloats() {
	done, x := w.NewBlock(), w.float(1)
	for i := range 2 + w.random.Int64N(4) {
		y, op := w.float(0), pick(w.random, []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Sqrt})
		if w.random.IntN(2) == 0 {
			x, y = y, x
		}
		check := func(cond *ir.Var, sign int64) {
			w.Unlikely(cond, func() { w.Set(w.vars[1][1], w.OpN(ir.Add, w.vars[1][1], sign)); w.Jump(done) }, nil)
		}
		switch op {
		case ir.Sqrt:
			check(w.Op(ir.Lt, x, ir.Float(0)), 10+i)
			x = w.Unary(op, x)
		case ir.Div:
			check(w.Op(ir.Eq, y, ir.Float(0)), 20+i)
			fallthrough
		default:
			x = w.Op(op, x, y)
		}
		check(w.Unary(ir.Infinite, x), 30+i)
	}
	w.Set(w.floats[0], x)
	w.Enter(done)
}

// notNaN is for wherever bits show, since wasm leaves open which NaN an operation gives.
func (w *weaver) notNaN(depth int) *ir.Var {
	x := w.float(depth)
	return w.Select(w.Op(ir.Eq, x, x), x, ir.Float(7))
}

// A node is an object that the collector moves. Its next node may be itself.
const nodeNext, nodeInteger, nodeFloat, nodeSize = 8, 16, 24, 32

func (w *weaver) newNode() *ir.Var {
	node := w.New(w.node, nodeSize)
	w.Init(ir.RefSlot, node, nodeNext, node)
	return node
}

func (w *weaver) ref(depth int) *ir.Var {
	switch {
	case depth == 0:
		return pick(w.random, w.refs)
	case w.random.IntN(3) == 0:
		return w.Select(w.test(depth-1), w.ref(depth-1), w.ref(0))
	}
	return w.Load(ir.RefSlot, w.ref(depth-1), nodeNext)
}

func (w *weaver) objectStmt() {
	switch w.random.IntN(8) {
	case 0:
		w.Set(w.ref(0), w.newNode())
	case 1:
		w.Set(w.ref(0), w.ref(2))
	case 2:
		w.Store(ir.RefSlot, w.ref(w.random.IntN(2)), nodeNext, w.ref(w.random.IntN(2)))
	case 3:
		w.Store(ir.RefSlot, w.ref(0), nodeNext, w.newNode())
	case 4:
		w.Store(ir.Int64, w.ref(w.random.IntN(2)), nodeInteger, w.expr(1, 2))
	case 5:
		w.Store(ir.Float64, w.ref(w.random.IntN(2)), nodeFloat, w.float(2))
	case 6:
		w.Set(w.boxed, pick(w.random, []*ir.Var{w.Box(w.ref(1), w.node), w.OpN(ir.Shl, w.expr(1, 0), 1)}))
	default:
		w.If(w.Is(w.boxed, w.node), func() { w.Set(w.ref(0), w.Pointee(w.boxed)) }, nil)
	}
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
	switch w.random.IntN(10) {
	case 2:
		return w.Op(ir.Eq+ir.Op(w.random.IntN(6)), w.float(depth), w.float(0))
	case 3:
		return w.Op(pick(w.random, []ir.Op{ir.Eq, ir.Ne}), w.ref(depth), w.ref(0))
	case 0:
		return w.Not(cond)
	case 1:
		return w.Op(pick(w.random, []ir.Op{ir.And, ir.Or}), cond, w.test(0))
	}
	return cond
}

func (w *weaver) stmt(depth int) {
	wide := w.random.IntN(2)
	switch n := w.random.IntN(17); {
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
	case n == 12:
		w.checkedFloats()
	case n == 7 || n == 8:
		w.Set(pick(w.random, w.floats), w.float(w.random.IntN(4)))
	case n >= 9 && n <= 11:
		w.objectStmt()
	default:
		w.Set(pick(w.random, w.vars[wide]), w.expr(wide, w.random.IntN(4)))
	}
}

func (w *weaver) weave(size int) {
	for wide, p := range w.Func.Params {
		w.vars[wide] = []*ir.Var{p, w.Var(p.Type), w.Var(p.Type), w.Var(p.Type)}
	}
	w.Prologue()
	w.floats, w.refs, w.boxed = []*ir.Var{w.Var(ir.F64), w.Unary(ir.ToFloat, w.vars[0][0])}, []*ir.Var{w.newNode(), w.newNode()}, w.Var(ir.Value)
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
	for i, r := range w.refs {
		next := w.Load(ir.RefSlot, r, nodeNext)
		for _, x := range []*ir.Var{w.floats[i], w.Load(ir.Float64, next, nodeFloat)} {
			hash = w.Op(ir.Add, w.OpN(ir.Mul, hash, 1000003), w.Unary(ir.ToBits, w.Select(w.Op(ir.Eq, x, x), x, ir.Float(7))))
		}
		hash = w.Op(ir.Xor, hash, w.Load(ir.Int64, next, nodeInteger))
	}
	w.Return(hash)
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
		node := m.Layout(ir.Layout{Size: nodeSize, Runs: []ir.Run{{Offset: nodeNext, Count: 1, Stride: 8, Holds: abi.HoldsRef}}})
		main := m.Build(m.NewFunc("main", ir.Void))
		main.Prologue()
		model := newModel()
		var want []int64
		var leaves []*ir.Func
		for i := range 40 {
			f := m.NewFunc("f", ir.I64, ir.I32, ir.I64)
			f.Inline = ir.InlineSmall
			w := &weaver{Builder: m.Build(f), random: random, array: array, node: node, callees: slices.Clip(leaves)}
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
