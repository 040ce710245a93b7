package lower

import (
	"cmp"
	"slices"

	"github.com/telos/telos/lang/internal/ir"
	"github.com/telos/telos/lang/telos/internal/tree"
)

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
		f.Core("telos.CaseError", f.widen(x), f.typeOf(s.X.Type()))
	} else {
		f.arm(otherwise, s.Otherwise, done)
	}
	for i, arm := range s.Arms {
		f.arm(blocks[i], arm.Body, done)
	}
	f.Enter(done)
}

// maxTable bounds a table's entries. Browsers refuse 65,520, and wazero's time grows with their square.
const maxTable = 4096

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
	if hull.span() > min(8*uint64(len(choices))+32, maxTable) {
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
