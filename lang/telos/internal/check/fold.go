package check

import (
	"math/big"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

func ordinalValue(x tree.Expr) (int64, bool) {
	if k, ok := x.(*tree.Const); ok {
		v, ok := k.Value.(int64)
		return v, ok
	}
	return 0, false
}

// folded is x op y, worked out if both are ordinal constants. An operation that
// would be an error is left for the run, which may never reach it or may handle it.
func folded(at source.Pos, t types.Type, op tree.Operator, x, y tree.Expr) tree.Expr {
	a, known := ordinalValue(x)
	b, alsoKnown := ordinalValue(y)
	if !known || !alsoKnown || (op == tree.Div || op == tree.Remainder) && b == 0 || op == tree.Mod && b <= 0 {
		return binary(at, t, op, x, y)
	}
	if op >= tree.Equal {
		return truth(at, [...]bool{a == b, a != b, a < b, a <= b, a > b, a >= b}[op-tree.Equal])
	}
	z := new(big.Int)
	map[tree.Operator]func(x, y *big.Int) *big.Int{
		tree.Add: z.Add, tree.Subtract: z.Sub, tree.Multiply: z.Mul, tree.Div: z.Quo, tree.Mod: z.Mod, tree.Remainder: z.Rem,
	}[op](big.NewInt(a), big.NewInt(b))
	if host := types.HostOf(t); !z.IsInt64() || z.Int64() < host.Low || z.Int64() > host.High {
		return binary(at, t, op, x, y)
	}
	return constOf(at, t, z.Int64())
}
