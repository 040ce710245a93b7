package check

import (
	"fmt"

	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// operatorNames are the routines that the standard operators stand for in a capsule.
var operatorNames = map[syntax.Token]string{
	syntax.Equal: "EQ", syntax.NotEqual: "NE", syntax.Less: "LT", syntax.Greater: "GT",
	syntax.LessEqual: "LE", syntax.GreaterEqual: "GE", syntax.Becomes: "ASSIGN",
}

func operatorNamed(key string) (syntax.Token, bool) {
	for token, name := range operatorNames {
		if keyOf(name) == key {
			return token, true
		}
	}
	return 0, false
}

func operatorForm(t types.Type, token syntax.Token) *types.Form {
	a, b := &types.Param{Name: "a", Type: t, Mode: types.ReadOnly}, &types.Param{Name: "b", Type: t, Mode: types.ReadOnly}
	if token == syntax.Becomes {
		a.Mode = types.Var
		return &types.Form{Params: []*types.Param{a, b}}
	}
	return &types.Form{Kind: types.Function, Params: []*types.Param{a, b}, Result: types.Boolean}
}

// capsuleOperator returns the routine that an operator stands for on t, or nil.
func (c *checker) capsuleOperator(t types.Type, token syntax.Token) *routine {
	r := c.operationOf(t, keyOf(operatorNames[token]))
	if r == nil || difference(r.Form, operatorForm(t, token)) != "" {
		return nil
	}
	return r
}

// operationOf returns one of the routines in a capsule's specification, or nil.
func (c *checker) operationOf(t types.Type, key string) *routine {
	if i := c.instanceOf(t); i != nil && i.scope.names[key] != nil {
		if r, ok := i.scope.names[key].object.(*routine); ok && r.capsule == i {
			return r
		}
	}
	return nil
}

// lack says why the capsule type t does not have an operator.
func (c *checker) lack(t types.Type, token syntax.Token) string {
	switch name := operatorNames[token]; {
	case c.isFormal(t):
		return fmt.Sprintf("%s is not among the operations required of %s", token, t)
	case token == syntax.Becomes:
		return fmt.Sprintf("the capsule %s has no Procedure ASSIGN(Var a: %[1]s; ReadOnly b: %[1]s)", t)
	default:
		return fmt.Sprintf("the capsule %s has no Function %s(ReadOnly a, b: %[1]s): Boolean", t, name)
	}
}

// grant gives a model's type parameter the operations that are required of it.
func (c *checker) grant(p *syntax.TypeParam, formal *instance) {
	add := func(name string, form *types.Form) *routine {
		r := c.newRoutine(name, p.Name.Pos(), form)
		r.capsule, r.Parent = formal, nil
		formal.scope.names[keyOf(name)] = &entry{name: madeName(name), object: r}
		return r
	}
	for _, token := range p.Operators {
		add(operatorNames[token], operatorForm(formal.header, token))
	}
	for _, h := range p.Routines {
		c.declareRequired(h.Name, add(h.Name.Text, c.signature(h)))
	}
}

// declareRequired lets a required routine go by its plain name, unless the
// capsule has another use for that. T$name always reaches it.
func (c *checker) declareRequired(name *syntax.Name, r *routine) {
	if c.capsule.required[name.Key] == nil {
		c.capsule.required[name.Key] = r
	}
}

// require checks that an actual type has the operations required of p.
func (c *checker) require(p *syntax.TypeParam, t types.Type, at source.Pos) {
	for _, token := range p.Operators {
		c.requireOperator(at, t, token)
	}
	for _, h := range p.Routines {
		wanted, r := c.signature(h), c.operationOf(t, h.Name.Key)
		if token, ok := operatorNamed(h.Name.Key); ok && c.instanceOf(t) == nil {
			c.requireOperator(at, t, token)
			r = c.plainOperator(at, t, token)
		}
		if r == nil {
			c.fail(at, "%s requires the operation %s of %s, and %s has none", c.capsule.def.name.Text, h.Name.Text, p.Name.Text, t)
		}
		if why := difference(r.Form, wanted); why != "" {
			c.fail(at, "%s does not have the form that %s requires: %s", r.Name, c.capsule.def.name.Text, why)
		}
		c.declareRequired(h.Name, r)
	}
}

func (c *checker) requireOperator(at source.Pos, t types.Type, token syntax.Token) {
	why := fmt.Sprintf("%s does not have it", t)
	switch _, isSet := t.(*types.Set); {
	case token == syntax.Becomes:
		if lacking := c.unassignable(t); lacking != nil {
			why = c.lack(lacking, token)
		} else if !c.holdsFile(t) {
			return
		}
	case c.instanceOf(t) != nil:
		if why = c.lack(t, token); c.capsuleOperator(t, token) != nil {
			return
		}
	case types.IsOrdinal(t) || t == types.Real || types.IsString(t) || t == types.String,
		isSet && token != syntax.Less && token != syntax.Greater,
		types.IsPointer(t) && (token == syntax.Equal || token == syntax.NotEqual):
		return
	}
	c.fail(at, "%s requires the operation %s, but %s", c.capsule.def.name.Text, token, why)
}

type operatorKey struct {
	t     types.Type
	token syntax.Token
	in    *instance
}

// plainOperator makes a routine of one of Pascal's operators, for a capsule
// that calls it by name.
func (c *checker) plainOperator(at source.Pos, t types.Type, token syntax.Token) *routine {
	key := operatorKey{t, token, c.capsule}
	if r := c.operators[key]; r != nil {
		return r
	}
	defer c.restore(c.where)
	c.routine = c.capsule.outer
	r := c.newRoutine(operatorNames[token], at, operatorForm(t, token))
	c.routine, c.operators[key] = r, r
	if a, b := use(at, r.Params[0]), use(at, r.Params[1]); token == syntax.Becomes {
		r.Body = block(at, c.copy(a, b))
	} else {
		r.Body = block(at, set(use(at, r.Result), c.operation(at, token, a, b)))
	}
	return r
}
