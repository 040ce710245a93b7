package check

import (
	"math"

	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// evaluated returns the value of an expression that is made of constants, or
// else nil. One that would be an error has none.
func evaluated(x tree.Expr) *tree.Const {
	var operands []*tree.Const
	known := true
	tree.Walker{
		Expr: func(part *tree.Expr) {
			k := evaluated(*part)
			operands, known = append(operands, k), known && k != nil
		},
		Stmt: func(*tree.Stmt) { known = false },
	}.Parts(x)
	if !known {
		return nil
	}
	var value any
	switch e := x.(type) {
	case *tree.Const:
		if e.T != types.Nil {
			return e
		}
	case *tree.Convert:
		if n, ok := operands[0].Value.(int64); ok && e.How == tree.ToReal {
			value = float64(n)
		} else if e.How == tree.Range {
			value = n
		}
	case *tree.Binary:
		value = evaluateBinary(e, operands[0], operands[1])
	case *tree.Builtin:
		if len(operands) == 1 {
			value = evaluateBuiltin(e.Op, operands[0].Value)
		}
	}
	switch v := value.(type) {
	case int64:
		if t := x.Type().(*types.Ordinal); t.Contains(t.Subrange(v, v)) && types.IsInteger(t) {
			return literal(x.Pos(), v).(*tree.Const)
		} else if t.Contains(t.Subrange(v, v)) {
			return constOf(x.Pos(), t, v)
		}
	case float64:
		if !math.IsInf(v, 0) && !math.IsNaN(v) {
			return constOf(x.Pos(), types.Real, v)
		}
	}
	return nil
}

func evaluateBinary(e *tree.Binary, x, y *tree.Const) any {
	switch a := x.Value.(type) {
	case float64:
		if b := y.Value.(float64); e.Op <= tree.Divide {
			return [...]float64{tree.Add: a + b, tree.Subtract: a - b, tree.Multiply: a * b, tree.Divide: a / b}[e.Op]
		}
	case int64:
		switch e.Op {
		case tree.And:
			return a & y.Value.(int64)
		case tree.Or:
			return a | y.Value.(int64)
		case tree.In:
		default:
			if n, ok := ordinalValue(folded(e.At, e.T, e.Op, x, y)); ok {
				return n
			}
		}
	}
	return nil
}

var realFunctions = map[tree.Op]func(float64) float64{
	tree.Negate: func(x float64) float64 { return -x }, tree.Abs: math.Abs, tree.Sqr: func(x float64) float64 { return x * x },
	tree.Sin: math.Sin, tree.Cos: math.Cos, tree.Exp: math.Exp, tree.Ln: math.Log, tree.Sqrt: math.Sqrt, tree.Arctan: math.Atan,
}

func evaluateBuiltin(op tree.Op, operand any) any {
	if x, ok := operand.(float64); ok {
		switch {
		case realFunctions[op] != nil:
			return realFunctions[op](x)
		case op == tree.Trunc && math.Abs(x) < 1<<62:
			return int64(x)
		case op == tree.Round && math.Abs(x) < 1<<62 && math.Round(x) == math.RoundToEven(x): // the dialects differ at a half
			return int64(math.Round(x))
		}
	}
	n, ok := operand.(int64)
	if !ok || n == math.MinInt64 || n == math.MaxInt64 || op == tree.Sqr && max(n, -n) > math.MaxInt32 {
		return nil
	}
	return map[tree.Op]any{
		tree.Negate: -n, tree.Not: 1 - n, tree.Abs: max(n, -n), tree.Sqr: n * n, tree.Odd: n & 1, tree.Succ: n + 1, tree.Pred: n - 1,
	}[op]
}
