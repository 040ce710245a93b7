package check

import (
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/lang/telos/internal/syntax"
	"github.com/telos/telos/lang/telos/internal/types"
)

// A dynamicKey makes one type of all that are written alike.
type dynamicKey struct {
	kind      types.DynamicKind
	key, elem types.Type
}

// A container is Table or Heap, before it is given its types.
type container struct {
	name       string
	of         types.DynamicKind
	params     int
	operations map[string]*standard
}

func (*container) kind() string { return "a capsule" }

// dynamic returns the one type of a kind with these elements. Only a Table has a key.
func (c *checker) dynamic(kind types.DynamicKind, key, elem types.Type) *types.Dynamic {
	k := dynamicKey{kind, key, elem}
	if c.dynamics[k] == nil {
		formal := c.formal[key] || c.formal[elem] || c.abstract && types.NameOf(elem) == "" && !types.IsDynamic(elem)
		if key != nil {
			elem = &types.Record{Fields: []*types.Field{{Name: "key", Type: key}, {Name: "value", Type: elem}}}
		}
		c.dynamics[k] = types.NewDynamic(kind, elem)
		c.formal[c.dynamics[k]] = formal
	}
	return c.dynamics[k]
}

func (c *checker) listOf(elem types.Type) *types.Dynamic { return c.dynamic(types.List, nil, elem) }

// elementType checks the type of a Dynamic's elements, which may be the record
// that is being defined.
func (c *checker) elementType(x syntax.Type) types.Type {
	var t types.Type
	if name, ok := x.(*syntax.Name); ok && c.defining != nil && name.Key == keyOf(c.defining.Name) {
		t = c.defining
	} else {
		t = c.storable(x)
	}
	c.later(func() {
		if c.holdsFile(t) {
			c.fail(x.Pos(), "%s holds a file, so it cannot be an element of what grows", t)
		}
	})
	return t
}

// containerType checks Table(key, value) or Heap(item).
func (c *checker) containerType(def *container, x *syntax.Instance) types.Type {
	if len(x.Args) != def.params {
		c.fail(x.Pos(), "%s takes %s, not %d", def.name, plural(def.params, "type parameter"), len(x.Args))
	}
	first := c.elementType(x.Args[0])
	if def.of == types.PriorityQueue {
		c.later(func() { c.requireOrder(x.Args[0].Pos(), first) })
		return c.dynamic(def.of, nil, first)
	}
	c.later(func() { c.requireKey(x.Args[0].Pos(), first) })
	return c.dynamic(def.of, first, c.elementType(x.Args[1]))
}

// requireKey fails unless the run time can hash and compare the values of t.
func (c *checker) requireKey(at source.Pos, t types.Type) {
	unfit := types.NewSearch(types.Parts, func(t types.Type) bool {
		r, _ := t.(*types.Record)
		return r != nil && !c.isFormal(t) && (r.Capsule || r.Form != nil) || types.DynamicOf(t, types.Table) != nil ||
			types.PointerIn(t, types.Pattern) != nil || types.PointerIn(t, types.Process) != nil
	}).In(t)
	if unfit != nil {
		c.fail(at, "a key may not be or hold %s", unfit)
	}
}

// requireOrder fails unless the run time can put the values of t in order, and
// notes the LT of each capsule among them.
func (c *checker) requireOrder(at source.Pos, t types.Type) {
	parts := func(t types.Type) []types.Type {
		if c.instanceOf(t) == nil {
			return types.Parts(t)
		}
		less := c.capsuleOperator(t, syntax.Less)
		if less == nil {
			c.fail(at, "these values cannot be put in order: %s", c.lack(t, syntax.Less))
		}
		if less.Parent != nil {
			c.fail(at, "%s is defined within a routine: only a capsule of the outermost level can be put in order", t)
		}
		c.program.Less[t] = less.Routine
		return nil
	}
	types.NewSearch(parts, func(types.Type) bool { return false }).In(t)
}
