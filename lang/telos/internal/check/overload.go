package check

import (
	"math"
	"math/bits"
	"reflect"
	"slices"

	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// mayOverload reports whether d may declare a routine beside r, which has its name.
func (c *checker) mayOverload(r *routine, d *syntax.RoutineDecl) bool {
	return r != nil && r.heading != nil && (c.FreePascal || d.Overload || r.overload) && c.scope.names[d.Name.Key] != nil
}

// overloadFor returns the one among r and those before it that a heading repeats, or nil.
func (c *checker) overloadFor(r *routine, h *syntax.Heading) *routine {
	if r.awaitsBody && isBare(h) {
		return r
	}
	params := c.parameters(h.Params)
	for ; r != nil; r = r.overloaded {
		if slices.EqualFunc(r.Form.Params, params, func(p, q *types.Param) bool { return sameParameterType(p.Type, q.Type) }) {
			return r
		}
	}
	return nil
}

// declareRoutine declares r, beside any of its name that it may overload. Only the first of those is the embedder's.
func (c *checker) declareRoutine(d *syntax.RoutineDecl, r *routine) {
	r.overload = d.Overload
	if e := c.scope.names[d.Name.Key]; e != nil {
		if earlier, _ := e.object.(*routine); c.mayOverload(earlier, d) && c.overloadFor(earlier, d.Heading) == nil {
			r.overloaded, r.overload, r.Public, e.object = earlier, true, false, r
			c.later(func() {
				if earlier.awaitsBody {
					c.fail(earlier.Pos, "the body of %s is missing", earlier.Name)
				}
			})
			e.name = d.Name
			return
		}
	}
	c.declare(d.Name, r)
}

// chooseOverload returns the routine, of those that share a name, that the arguments fit best.
func (c *checker) chooseOverload(in *invocation, last *routine) *routine {
	var routines []*routine
	var forms []*types.Form
	for r := last; r != nil; r = r.overloaded {
		if n := len(in.args); n == len(r.Params) || n < len(r.Params) && c.defaults[r.Form.Params[n]] != nil {
			routines, forms = append(routines, r), append(forms, &types.Form{Params: r.Form.Params[:n]})
		}
	}
	if len(routines) == 0 {
		c.fail(in.at, "no routine named %s takes %s", in.name, plural(len(in.args), "argument"))
	}
	if len(routines) == 1 {
		return routines[0]
	}
	in.checked = c.overloadOperands(in.args)
	return routines[bestForm(forms, in.checked)]
}

// overloadOperands checks the arguments, but for those in square brackets, whose meaning depends on the routine.
func (c *checker) overloadOperands(args []syntax.Expr) []operand {
	operands := make([]operand, len(args))
	for i, x := range args {
		if _, list := x.(*syntax.SetOf); !list {
			operands[i] = c.operand(x)
		}
	}
	return operands
}

// bestForm returns which form the operands need least conversion to fit, or -1
// if none has as many parameters.
func bestForm(forms []*types.Form, operands []operand) int {
	best, least := -1, math.MaxInt
	for i, form := range forms {
		if len(form.Params) != len(operands) {
			continue
		}
		cost := 0
		for n, p := range form.Params {
			cost += conversionCost(operands[n].Expr, p)
		}
		if cost < least {
			best, least = i, cost
		}
	}
	return best
}

// The costs of giving a parameter an argument of another type. To widen an
// integer costs more the further that goes, but less than these.
const (
	changesKind = 8
	mayNotFit   = 20
	cannotFit   = 1000
)

// conversionCost takes nil for an argument in square brackets.
func conversionCost(x tree.Expr, p *types.Param) int {
	t, list := p.Type, types.DynamicOf(p.Type, types.List)
	if _, set := t.(*types.Set); x == nil && (set || list != nil) {
		return 0
	} else if x == nil {
		return cannotFit
	}
	switch s := x.Type(); {
	case alike(s, t):
		return 0
	case list != nil && !types.IsDynamic(s) && slices.Equal(types.Components(s), []types.Type{list.Elem}):
		return changesKind
	case p.Mode == types.Var && (!isStringVariable(s) || !isStringVariable(t)):
		return cannotFit
	case compatibleOrdinals(s, t) && t.(*types.Ordinal).Contains(s.(*types.Ordinal)):
		return 1 + bits.Len64(uint64(t.(*types.Ordinal).Count()))/16
	case types.IsInteger(s) && t == types.Real:
		return mayNotFit + 1
	case isStringVariable(t) && isStringLike(x):
		return changesKind
	case compatibleOrdinals(s, t), !types.IsOrdinal(t) && !types.IsDynamic(t) && reflect.TypeOf(s) == reflect.TypeOf(t):
		return mayNotFit
	}
	return cannotFit
}
