package lower

import (
	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/types"
)

// An interval is the integers from low to high.
type interval struct{ low, high int64 }

func rangeOf(t *types.Ordinal) interval { return interval{t.Low, t.High} }

func (i interval) contains(j interval) bool { return i.low <= j.low && j.high <= i.high }

func (i interval) meet(j interval) interval { return interval{max(i.low, j.low), min(i.high, j.high)} }

func (i interval) empty() bool { return i.low > i.high }

// orZero allows for a variable that has not been assigned.
func (i interval) orZero() interval { return interval{min(i.low, 0), max(i.high, 0)} }

// span is high - low.
func (i interval) span() uint64 { return uint64(i.high - i.low) }

func whole(t ir.Type) interval { return kindRange(ir.KindOf(t)) }

// known returns what is known of the integer x.
func known(x *ir.Var) interval {
	switch {
	case x.Const:
		return interval{x.Bits, x.Bits}
	case x.Ranged:
		return interval{x.Min, x.Max}
	}
	return whole(x.Type)
}

// within promises that x, wherever it is read, lies in i.
func within(x *ir.Var, i interval) *ir.Var {
	if i = i.meet(whole(x.Type)); !x.Const && !i.empty() && i != whole(x.Type) {
		x.Ranged, x.Min, x.Max = true, i.low, i.high
	}
	return x
}

// promise says that x holds what a variable of type t may.
func promise(x *ir.Var, t types.Type) *ir.Var {
	if t, ok := t.(*types.Ordinal); ok {
		within(x, rangeOf(t).orZero())
	}
	return x
}

func (f *function) widen(x *ir.Var) *ir.Var {
	switch {
	case x.Type == ir.I64:
		return x
	case x.Const:
		return ir.Long(x.Bits)
	}
	return within(f.Unary(ir.Extend, x), known(x))
}

// narrow drops the high half of x.
func (f *function) narrow(x *ir.Var) *ir.Var {
	switch {
	case x.Type != ir.I64:
		return x
	case x.Const:
		return ir.Int(x.Bits)
	case whole(ir.I32).contains(known(x)):
		return within(f.Unary(ir.Wrap, x), known(x))
	}
	return f.Unary(ir.Wrap, x)
}

// resize gives x, which fits, the width of t.
func (f *function) resize(x *ir.Var, t ir.Type) *ir.Var {
	if t == ir.I64 {
		return f.widen(x)
	}
	return f.narrow(x)
}

// outside tests whether x is not in i, with at most one comparison.
func (f *function) outside(x *ir.Var, i interval) *ir.Var {
	have := known(x)
	switch i = i.meet(have); {
	case i.empty():
		return ir.Int(1)
	case i == have:
		return ir.Int(0)
	case i.span() == 0:
		return f.OpN(ir.Ne, x, i.low)
	case i.low == have.low:
		return f.OpN(ir.Gt, x, i.high)
	case i.high == have.high:
		return f.OpN(ir.Lt, x, i.low)
	}
	return f.OpN(ir.GtU, f.OpN(ir.Sub, x, i.low), i.high-i.low)
}

// confine returns x, known to lie in i. Otherwise an error reports x and t.
func (f *function) confine(x *ir.Var, i interval, report string, t *types.Ordinal) *ir.Var {
	if i.contains(known(x)) {
		return x
	}
	f.fail(f.outside(x, i), report, func() []*ir.Var { return []*ir.Var{f.widen(x), f.typeOf(t)} })
	if x.Const {
		return ir.Const(x.Type, i.low) // never reached
	}
	return within(f.Copy(x), i.meet(known(x)))
}

func truth(x *ir.Var) *ir.Var { return within(x, interval{0, 1}) }
