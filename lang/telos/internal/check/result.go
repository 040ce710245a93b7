package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/types"
)

// enclosingFunction returns the function of this name whose text holds the present place, or nil.
func (c *checker) enclosingFunction(named *routine) *routine {
	for r := c.routine; r != nil; r = r.outer {
		for other := named; other != nil; other = other.overloaded {
			if r == other && r.Result != nil {
				return r
			}
		}
	}
	return nil
}

// meansResult reports whether a function's name alone stands here for its result, and is no call.
func (c *checker) meansResult(named *routine) bool {
	r := c.enclosingFunction(named)
	return r != nil && !c.Strict && (len(r.Params) > 0 || c.FreePascal && !c.hasMode("tp", "delphi"))
}

func (c *checker) resultOf(at source.Pos, named *routine) operand {
	r := c.enclosingFunction(named)
	r.assigned = true
	return operand{Expr: use(at, r.Result), variable: &variable{Var: r.Result}}
}

// resultNamed returns the result of the innermost function, if key is "result"; or else nil.
func (c *checker) resultNamed(key string) object {
	if key != "result" {
		return nil
	}
	if r := c.routine.within(types.Function); r != nil {
		return shorthand(func(at source.Pos) operand { return c.resultOf(at, r) })
	}
	return nil
}
