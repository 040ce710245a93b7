package lower

import (
	"math"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// batch is how many rounds of a brief for statement are charged for at once.
const batch = 1024

func (f *function) while(s *tree.While) {
	test, body, done := f.NewBlock(), f.NewBlock(), f.NewBlock()
	f.Enter(test)
	f.chargeWork(f.workOf(s.Cond))
	f.condition(s.Cond, body, done)
	f.Enter(body)
	f.stmt(s.Body)
	f.at(s.Pos())
	f.Poll()
	f.step(s)
	f.Jump(test)
	f.Enter(done)
}

func (f *function) repeat(s *tree.Repeat) {
	body, again, done := f.NewBlock(), f.NewBlock(), f.NewBlock()
	f.Enter(body)
	f.stmt(s.Body)
	f.at(s.Until.Pos())
	f.step(s)
	f.chargeWork(f.workOf(s.Until))
	f.condition(s.Until, done, again)
	f.Enter(again)
	f.at(s.Pos())
	f.Poll()
	f.Jump(body)
	f.Enter(done)
}

// A counting is a for statement that runs at least once. Its counter goes one
// step past the final value, wrapping if it must.
type counting struct {
	*tree.For
	counter, end *ir.Var
	step         int64
	values       interval
}

func (f *function) forStmt(s *tree.For) {
	t := s.Var.Type.(*types.Ordinal)
	from := f.snapshot(f.hostValue(s.From))
	to := f.snapshot(f.hostValue(s.To))
	c, runs := counting{For: s, step: 1}, ir.Le
	if s.Down {
		c.step, runs = -1, ir.Ge
	}
	f.at(s.Pos())
	f.If(f.Op(runs, from, to), func() {
		// The first value is not past the last, so each needs one bound checked.
		least, greatest := &from, &to
		if s.Down {
			least, greatest = greatest, least
		}
		*least = f.confine(*least, interval{t.Low, math.MaxInt64}, "RangeError", t)
		*greatest = f.confine(*greatest, interval{math.MinInt64, t.High}, "RangeError", t)
		c.values = interval{known(*least).low, known(*greatest).high}
		c.counter, c.end = f.Var(from.Type), f.OpN(ir.Add, to, c.step)
		f.Set(c.counter, from)
		switch {
		case !f.brief(s.Body):
			f.rounds(c, c.end, true)
		case c.values.span() < batch:
			f.Charge(f.widen(f.OpN(ir.Mul, f.Op(ir.Sub, c.end, from), c.step)))
			f.rounds(c, c.end, false)
		default:
			f.batches(c)
		}
	}, nil)
}

// snapshot returns the present value of x, with what is known of it.
func (f *function) snapshot(x *ir.Var) *ir.Var { return within(f.Copy(x), known(x)) }

// batches keeps safe points out of the inner loop. The safe point comes last, so
// that resuming there needs no copy of that loop.
func (f *function) batches(c counting) {
	again, next, done := f.NewBlock(), f.NewBlock(), f.NewBlock()
	f.Enter(again)
	more := f.OpN(ir.Sub, f.OpN(ir.Mul, f.Op(ir.Sub, c.end, c.counter), c.step), 1)
	more = f.Select(f.OpN(ir.LtU, more, batch), more, ir.Const(more.Type, batch-1))
	f.Charge(f.widen(more))
	f.rounds(c, f.Op(ir.Add, c.counter, f.OpN(ir.Mul, f.OpN(ir.Add, more, 1), c.step)), false)
	f.Branch(f.Op(ir.Ne, c.counter, c.end), next, done)
	f.Enter(next)
	f.at(c.Pos())
	f.Poll()
	f.Jump(again)
	f.Enter(done)
	f.Charge(ir.Long(1)) // for the round that a safe point would have counted
}

// rounds runs the body until the counter is at end.
func (f *function) rounds(c counting, end *ir.Var, poll bool) {
	v := f.variables[c.Var]
	again, done := f.NewBlock(), f.NewBlock()
	f.Enter(again)
	value := within(f.Copy(c.counter), c.values)
	if v.read || v.Ref {
		f.storeScalar(f.home(v), v.Type, value)
	}
	outer, nested := f.places[v]
	f.places[v] = place{register: value}
	f.stmt(c.Body)
	if delete(f.places, v); nested {
		f.places[v] = outer
	}
	if poll {
		f.at(c.Pos())
		f.Poll()
		f.step(c.For)
	}
	f.Set(c.counter, f.OpN(ir.Add, c.counter, c.step))
	f.Branch(f.Op(ir.Ne, c.counter, end), again, done)
	f.Enter(done)
}

// brief reports whether a loop's body always takes a short time, allocates
// nothing, and does not leave the loop.
func (f *function) brief(body tree.Stmt) bool {
	brief := !f.Debug
	tree.Inspect(body, func(node any) bool {
		switch n := node.(type) {
		case *tree.Block:
			brief = brief && f.unitOf[n] == nil
		case *tree.Do, *tree.If, *tree.Case, *tree.With:
		case *tree.Assign:
			brief = brief && !types.IsOpen(n.Target.Type()) && f.shape(n.Target.Type()).size <= ir.MaxBump
		case tree.Stmt:
			brief = false
		case *tree.Call:
			u := f.unitOf[n.Routine]
			brief = brief && u != nil && !u.nests && !u.busy && resultType(n.Form.Result) != ir.Ref
		case tree.Expr:
			brief = brief && !allocates(n)
		}
		return brief
	})
	return brief
}
