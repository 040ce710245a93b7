package lower

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func (f *function) stmt(node tree.Stmt) {
	if node == nil {
		return
	}
	f.at(node.Pos())
	f.step(node)
	switch s := node.(type) {
	case *tree.Block:
		f.sequence(s)
	case *tree.Labeled:
		f.targets[s.Label].passed = true
		f.Enter(f.targets[s.Label].block)
	case *tree.Goto:
		f.jump(s.Label)
	case *tree.Assign:
		f.assign(s)
	case *tree.Do:
		f.discard(s.X)
	case *tree.If:
		f.ifStmt(s)
	case *tree.Case:
		f.caseStmt(s)
	case *tree.While:
		f.while(s)
	case *tree.Repeat:
		f.repeat(s)
	case *tree.For:
		f.forStmt(s)
	case *tree.With:
		f.with(s)
	case *tree.Typecase:
		f.typecase(s)
	case *tree.Incontext:
		guard := f.Core("pascal.EnterContext", f.scalar(s.Context))
		f.finally(s.Body, func() { f.Core("pascal.Leave", guard) })
	default:
		if !f.eventStmt(node) {
			panic(fmt.Sprintf("lower: no code for %T", node))
		}
	}
}

// finally runs cleanup after body, also if a goto leaves it. An escape does not:
// what it must undo is in a guard.
func (f *function) finally(body tree.Stmt, cleanup func()) {
	f.cleanups = append(f.cleanups, cleanup)
	f.stmt(body)
	f.cleanups = f.cleanups[:len(f.cleanups)-1]
	cleanup()
}

func (f *function) discard(e tree.Expr) {
	if e.Type() == nil {
		f.operand(e)
	} else if isScalar(e.Type()) {
		f.scalar(e)
	} else {
		f.place(e)
	}
}

// assign evaluates the value first, so that the target's checks are the latest.
func (f *function) assign(s *tree.Assign) {
	t := s.Target.Type()
	if isScalar(t) {
		x := f.scalarFor(t, s.Value)
		f.storeScalar(f.target(s.Target), t, x)
		return
	}
	if set, ok := t.(*types.Set); ok {
		f.assignSet(s, set)
		return
	}
	if e, ok := s.Value.(*tree.RecordOf); ok && flat(e) {
		values := f.flatValues(e)
		f.storeFlat(f.place(s.Target), e, values)
		return
	}
	from := f.place(s.Value)
	to := f.place(s.Target)
	f.at(s.Pos())
	f.copy(to, from, t)
	switch s.Value.(type) {
	case *tree.Call, *tree.RecordOf:
		f.release(f.temporary(t), from.base)
	}
}

func (f *function) ifStmt(s *tree.If) {
	yes, no, done := f.NewBlock(), f.NewBlock(), f.NewBlock()
	f.condition(s.Cond, yes, no)
	f.arm(yes, s.Then, done)
	f.arm(no, s.Else, done)
	f.Enter(done)
}

func (f *function) arm(start *ir.Block, body tree.Stmt, done *ir.Block) {
	f.Enter(start)
	f.stmt(body)
	f.Jump(done)
}

func (f *function) with(s *tree.With) {
	v, p := f.variables[s.Var], f.target(s.Place)
	if p.base != nil {
		p.base = f.Copy(p.base)
	}
	if v.captured || v.stored {
		f.bind(v, f.reference(p)...)
	}
	f.places[v] = p
	f.stmt(s.Body)
}

// A choice is one label of a case statement.
type choice struct {
	label int64
	block *ir.Block
}

func (f *function) caseStmt(s *tree.Case) {
	x := f.scalar(s.X)
	otherwise, done := f.NewBlock(), f.NewBlock()
	blocks := make([]*ir.Block, len(s.Arms))
	var choices []choice
	for i, arm := range s.Arms {
		blocks[i] = f.NewBlock()
		for _, label := range arm.Labels {
			if whole(x.Type).contains(interval{label, label}) {
				choices = append(choices, choice{label, blocks[i]})
			}
		}
	}
	slices.SortFunc(choices, func(a, b choice) int { return cmp.Compare(a.label, b.label) })
	f.choose(x, choices, otherwise)
	if s.Otherwise == nil {
		otherwise.Cold = true
		f.Enter(otherwise)
		f.at(s.X.Pos())
		f.Core("pascal.CaseError", f.widen(x), f.typeOf(s.X.Type()))
	} else {
		f.arm(otherwise, s.Otherwise, done)
	}
	for i, arm := range s.Arms {
		f.arm(blocks[i], arm.Body, done)
	}
	f.Enter(done)
}

// choose searches sorted choices, by table where they are dense.
func (f *function) choose(x *ir.Var, choices []choice, otherwise *ir.Block) {
	if len(choices) <= 3 {
		for _, c := range choices {
			next := f.NewBlock()
			f.Branch(f.OpN(ir.Eq, x, c.label), c.block, next)
			f.Enter(next)
		}
		f.Jump(otherwise)
		return
	}
	hull := interval{choices[0].label, choices[len(choices)-1].label}
	if hull.span() > 8*uint64(len(choices))+32 {
		half := len(choices) / 2
		below, above := f.NewBlock(), f.NewBlock()
		f.Branch(f.OpN(ir.Lt, x, choices[half].label), below, above)
		f.Enter(below)
		f.choose(x, choices[:half], otherwise)
		f.Enter(above)
		f.choose(x, choices[half:], otherwise)
		return
	}
	table := slices.Repeat([]*ir.Block{otherwise}, int(hull.span())+1)
	for _, c := range choices {
		table[c.label-hull.low] = c.block
	}
	position := f.OpN(ir.Sub, x, hull.low)
	if x.Type == ir.I64 {
		position = f.Select(f.outside(x, hull), ir.Int(-1), f.Unary(ir.Wrap, position))
	}
	f.Switch(position, table, otherwise)
}
