// Package lower turns a batch of expanded Lisp functions into IR. The guest's
// package frames gives the rules that the code keeps.
package lower

import (
	"cmp"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/lisp/internal/batch"
)

// The regions of memory that compiled code uses, no two of which overlap.
const (
	regionFixed ir.Region = iota + 1 // it does not change while compiled code runs
	regionCache
	regionCar
	regionCdr
	regionElement
	regionCells // and up, by the variable's name
)

var (
	nilValue = ir.Const(ir.Value, lispcode.Nil)
	tValue   = ir.Const(ir.Value, lispcode.T)
)

// A Result says where the guest finds a batch's parts.
type Result struct {
	Constants, Stale uint32
	Entries          []uint32 // 0 for a function that has one already
	handovers        []handover
}

// A unit is what the functions of a batch share.
type unit struct {
	*ir.Module
	Result
	bodies    map[*batch.Function]*ir.Func
	lastField map[batch.Value]int64
	cells     map[batch.Value]ir.Region
}

// Batch adds b's functions to m.
func Batch(m *ir.Module, b *batch.Batch) Result {
	b.Analyse()
	u := &unit{Module: m, bodies: map[*batch.Function]*ir.Func{}, cells: map[batch.Value]ir.Region{}, lastField: lastFields(b)}
	values := m.Layout(ir.Layout{
		Size: abi.HeaderSize, Stride: abi.SlotSize,
		ElemRuns: []ir.Run{{Count: 1, Stride: abi.SlotSize, Holds: abi.HoldsValue}},
	})
	count := uint32(b.Constants)
	u.Constants = m.Object(values, count, abi.HeaderSize+count*abi.SlotSize, nil) + abi.HeaderSize
	u.Stale, u.handovers = m.Raw(ir.Words(0)), make([]handover, b.Handovers)
	for _, f := range b.Functions {
		if name := cmp.Or(f.Name, "a form"); f.Called {
			u.bodies[f] = m.NewFunc(name, ir.Value, repeat(ir.Value, len(f.Scope.Variables))...)
		} else if f.Applied || !f.Has(lispcode.Spare) {
			u.bodies[f] = newEntry(m, name)
		}
	}
	for _, f := range b.Functions {
		entry := uint32(0)
		if u.bodies[f] != nil {
			u.lower(f)
		}
		if !f.Has(lispcode.Spare) {
			entry = m.Index(u.entryOf(f))
		}
		u.Entries = append(u.Entries, entry)
	}
	return u.Result
}

func repeat[T any](x T, n int) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = x
	}
	return list
}

// A function is one being lowered.
type function struct {
	*ir.Builder
	unit    *unit
	source  *batch.Function
	home    *ir.Var
	scopes  []*scope                // by depth
	waiting []number                // the operands that wait for the node being lowered, the outermost first
	loaded  map[*ir.Var]batch.Value // the constant that each of these holds
	hides   bool                    // it binds a special variable without announcing it
	// The GO or RETURN that a callee has handed to this frame.
	transfer *ir.Var
}

func (u *unit) lower(source *batch.Function) {
	body := u.bodies[source]
	f := &function{Builder: u.Build(body), unit: u, source: source, loaded: map[*ir.Var]batch.Value{}}
	f.hides = source.Binds(func(v *batch.Variable) bool { return v.Has(lispcode.Special) && !source.Announces(v) })
	f.home, f.transfer = f.Var(ir.Value), f.Var(ir.Value)
	if !source.Has(lispcode.Frameless) {
		body.Mark, body.Shared = f.home, true
	} else if source.Open {
		body.Mark = f.home // any mark tells it from the core's own frames
		f.Set(f.home, tValue)
	}
	body.Busy, body.Inline, body.KeepsSafePoint = true, ir.InlineSmall, true
	f.Pos = source.Pos
	arguments := body.Params
	if !source.Called {
		arguments = unpack(f.Builder, source)
	}
	root := f.enter(source.Scope, arguments)
	if root.ir.File = source.File; source.File != "" {
		root.ir.Name = source.Name
	}
	result := f.Var(ir.Value)
	f.Set(result, f.value(source.Body))
	f.retract(root)
	f.whenPromoted(func() {
		f.putBack(root)
		home := f.Copy(f.home)
		f.Set(f.home, ir.Const(ir.Value, 0))
		f.Scope = nil // the frame is gone by the time that its exit function runs
		f.Set(result, f.Core("frames.LeaveFunction", home, result))
	})
	f.Return(result)
}

// whenPromoted runs code only if the frame has a home, which no direct call does.
func (f *function) whenPromoted(then func()) {
	if f.Func.Shared {
		f.Unlikely(f.OpN(ir.Ne, f.home, 0), then, nil)
	}
}

func (f *function) number(name string) uint32 { return f.unit.Number(name) }

func (f *function) load(region ir.Region, k ir.Kind, base *ir.Var, offset uint32) *ir.Var {
	f.Region = region
	v := f.Load(k, base, offset)
	f.Region = 0
	return v
}

func (f *function) store(region ir.Region, base *ir.Var, offset uint32, v *ir.Var) {
	f.Region = region
	f.Store(ir.ValueSlot, base, offset, v)
	f.Region = 0
}

func (f *function) constant(v batch.Value) *ir.Var {
	if v.Moves {
		x := f.load(regionFixed, ir.ValueSlot, ir.Int(f.unit.constantAt(v)), 0)
		f.loaded[x] = v
		return x
	}
	return ir.Const(ir.Value, v.Bits)
}

func (u *unit) constantAt(v batch.Value) uint32 { return u.Constants + uint32(v.Bits)*abi.SlotSize }

// object returns a reference to a constant.
func (f *function) object(v batch.Value) *ir.Var {
	if v.Moves {
		return f.ref(f.constant(v))
	}
	return ir.Static(uint32(v.Bits >> 32))
}

func (f *function) ref(v *ir.Var) *ir.Var { return f.As(ir.Ref, f.Pointee(v)) }

func (f *function) isNil(v *ir.Var) *ir.Var { return f.OpN(ir.Eq, f.Unary(ir.Wrap, v), lispcode.Nil) }

// guard goes on if cond holds, and otherwise jumps.
func (f *function) guard(cond *ir.Var, otherwise *ir.Block) {
	next := f.NewBlock()
	f.Branch(cond, next, otherwise)
	f.Enter(next)
}
