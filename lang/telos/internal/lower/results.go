package lower

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/tree"
)

// takeReturned finds each function whose result is used only in its last
// statement, f := v, for a structured local v. It drops the statement, and
// returns the v of each, which is to lie in the result itself.
func takeReturned(p *tree.Program) map[*tree.Routine]*tree.Var {
	returned := map[*tree.Routine]*tree.Var{}
	for _, r := range p.Routines {
		if v := lastCopied(r); v != nil {
			returned[r] = v
		}
	}
	if len(returned) == 0 {
		return nil
	}
	uses := map[*tree.Var]int{}
	for _, r := range p.Routines {
		if r.Body == nil {
			continue
		}
		tree.Inspect(r.Body, func(node any) bool {
			if e, ok := node.(*tree.Use); ok {
				uses[e.Var]++
			}
			return true
		})
	}
	for r := range returned {
		if uses[r.Result] == 1 {
			r.Body.List = r.Body.List[:len(r.Body.List)-1]
		} else {
			delete(returned, r)
		}
	}
	return returned
}

func lastCopied(r *tree.Routine) *tree.Var {
	if r.Result == nil || isScalar(r.Result.Type) || r.Body == nil || len(r.Body.List) == 0 {
		return nil
	}
	last, ok := r.Body.List[len(r.Body.List)-1].(*tree.Assign)
	if !ok {
		return nil
	}
	target, whole := last.Target.(*tree.Use)
	value, named := last.Value.(*tree.Use)
	if whole && named && target.Var == r.Result && value.Var.Type == r.Result.Type && slices.Contains(r.Locals, value.Var) {
		return value.Var
	}
	return nil
}
