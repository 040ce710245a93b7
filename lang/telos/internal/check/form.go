package check

import (
	"fmt"

	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/tree"
	"github.com/telos/telos/lang/telos/internal/types"
)

// signature makes the form that a heading spells out.
func (c *checker) signature(h *syntax.Heading) *types.Form {
	form := &types.Form{Kind: h.Kind, Params: c.parameters(h.Params)}
	switch {
	case h.Result != nil:
		form.Result = c.resultType(h.Result)
	case h.Matching != nil:
		form.Matching = c.heapType(c.namedType(h.Matching))
	case h.Kind == types.Function:
		c.fail(h.Pos(), "a function needs a result type")
	case h.Kind == types.MatchRoutine:
		c.fail(h.Pos(), "a matchroutine needs a Matching part")
	}
	return form
}

func (c *checker) resultType(x syntax.Type) types.Type {
	t := c.storable(x)
	if c.holdsFile(t) {
		c.fail(x.Pos(), "a function's result may not be or hold a file")
	}
	if !c.holdsCapsule(t) {
		return t
	}
	inBody := c.capsule != nil && c.capsule.built
	c.later(func() { // the capsule's ASSIGN may come after this heading
		if !inBody {
			c.capsule = nil
		}
		if lacking := c.unassignable(t); lacking != nil {
			c.fail(x.Pos(), "a function's result must be assignable, but %s", c.lack(lacking, syntax.Becomes))
		}
	})
	return t
}

// maxParameters keeps a routine within the 1,000 words that a browser lets a function
// take. A parameter takes up to two, and so do the bounds of each open dimension.
const maxParameters = 255

// weight is what a parameter of type t counts for against maxParameters.
func weight(t types.Type) int {
	if a, ok := t.(*types.Array); ok && a.Open {
		return 1 + weight(a.Elem)
	}
	return 1
}

// parameters checks a formal parameter list, which is a scope of its own.
func (c *checker) parameters(sections []*syntax.Section) (params []*types.Param) {
	if len(sections) == 0 {
		return nil
	}
	defer c.restore(c.where)
	c.openScope(sections[0].Names[0].Pos())
	lost, count := false, 0
	for i, s := range sections {
		if count > maxParameters {
			break
		}
		lost = !c.try(func() {
			t := c.parameterType(s)
			c.declareBounds(s.Type, &tree.Var{Type: t})
			for _, name := range s.Names {
				if count += weight(t); count > maxParameters {
					c.fail(name.Pos(), "there are too many parameters here: the limit is %d, and each pair of bounds counts as one", maxParameters)
				}
				params = append(params, &types.Param{Name: name.Text, Type: t, Mode: modeOf(s, t), Section: i})
				if s.Default != nil {
					c.defaults[params[len(params)-1]] = c.defaultValue(s, t)
				}
				if !c.Strict && isTypeName(c.find(name)) {
					continue // the type stays usable for later parameters
				}
				c.declare(name, &variable{Var: &tree.Var{Type: t}})
			}
		}) || lost
	}
	if lost {
		panic(c.backOut())
	}
	return params
}

func isTypeName(o object) bool { _, ok := o.(*typeName); return ok }

func (c *checker) parameterType(s *syntax.Section) types.Type {
	if h, ok := s.Type.(*syntax.Heading); ok {
		return c.signature(h)
	}
	t := c.schema(s.Type)
	if s.AnySize {
		a, ok := t.(*types.Array)
		if !ok || a.Open {
			c.fail(s.Type.Pos(), "only the name of an array type may be followed by *")
		}
		t = c.openOf(a)
	}
	c.requireRoom(s.Type.Pos(), t)
	if modeOf(s, t) == types.Value && c.holdsFile(t) {
		c.fail(s.Type.Pos(), "a file cannot be copied, so it must be a var parameter")
	}
	return t
}

func (c *checker) schema(x syntax.Type) types.Type {
	s, ok := x.(*syntax.Conformant)
	if !ok {
		return c.namedType(x)
	}
	return &types.Array{Index: c.indexType(s.Index), Elem: c.schema(s.Elem), Packed: s.Packed, Open: true, Rank: 1}
}

// difference says how form a differs from b, or returns "".
func difference(a, b *types.Form) string {
	switch {
	case a.Kind != b.Kind:
		return fmt.Sprintf("it is %s, not %s", article(a.Kind), article(b.Kind))
	case len(a.Params) != len(b.Params):
		return fmt.Sprintf("it has %s, not %d", plural(len(a.Params), "parameter"), len(b.Params))
	case a.Result != b.Result:
		return fmt.Sprintf("its result is %s, not %s", a.Result, b.Result)
	case a.Matching != b.Matching:
		return fmt.Sprintf("it matches %s, not %s", a.Matching, b.Matching)
	}
	modes := [...]string{"a value", "a var", "a ReadOnly"}
	for i, p := range a.Params {
		if q := b.Params[i]; p.Mode != q.Mode {
			return fmt.Sprintf("%s is %s parameter, not %s one", p.Name, modes[p.Mode], modes[q.Mode])
		} else if !sameParameterType(p.Type, q.Type) {
			return fmt.Sprintf("%s is %s, not %s", p.Name, p.Type, q.Type)
		}
	}
	return ""
}

// incongruity is difference, with the standard's further rule for routine
// parameters: the lists must fall into the same sections.
func incongruity(a, b *types.Form) string {
	if why := difference(a, b); why != "" {
		return why
	}
	for i, p := range a.Params {
		if p.Section != b.Params[i].Section {
			return "its parameters are grouped into other sections"
		}
	}
	return ""
}

func sameParameterType(s, t types.Type) bool {
	switch s := s.(type) {
	case *types.Form:
		t, ok := t.(*types.Form)
		return ok && incongruity(s, t) == ""
	case *types.Array:
		if t, ok := t.(*types.Array); ok && s.Open && t.Open && s.Family == nil && t.Family == nil {
			return s.Index == t.Index && s.Packed == t.Packed && sameParameterType(s.Elem, t.Elem)
		}
	}
	return s == t
}
