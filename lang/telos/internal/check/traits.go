package check

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/types"
)

// A question is one that takes a walk over a type, and may be asked at each
// statement. Its answer is kept until a capsule's header grows.
type question struct {
	what  string
	about types.Type
}

func (c *checker) answer(what string, t types.Type, find func() types.Type) types.Type {
	found, known := c.answers[question{what, t}]
	if !known {
		found = find()
		c.answers[question{what, t}] = found
	}
	return found
}

func (c *checker) holds(what string, t types.Type, test func(types.Type) bool) bool {
	return c.answer(what, t, func() types.Type {
		if types.Holds(t, test) {
			return t
		}
		return nil
	}) != nil
}

func (c *checker) holdsFile(t types.Type) bool { return c.holds("file", t, isFile) }

func (c *checker) holdsCapsule(t types.Type) bool {
	return c.holds("capsule", t, func(t types.Type) bool { return c.instanceOf(t) != nil })
}

// holdsPointers reports whether a stored t leads on into the working space.
func (c *checker) holdsPointers(t types.Type) bool {
	return c.reaches("pointer", t, func(t types.Type) bool {
		if r, ok := t.(*types.Record); ok && r.Form != nil {
			return slices.ContainsFunc(r.Fields, func(f *types.Field) bool { return f.Bound })
		}
		return types.PointerIn(t, types.Heap) != nil || types.PointerIn(t, types.Pattern) != nil
	}) != nil
}

func isFile(t types.Type) bool { _, ok := t.(*types.File); return ok }

// reaches returns a type for which test is true in the stored part of the
// pointer closure from t, or nil.
func (c *checker) reaches(what string, t types.Type, test func(types.Type) bool) types.Type {
	return c.answer(what, t, func() types.Type { return searchClosure(t, test) })
}

func searchClosure(t types.Type, test func(types.Type) bool) types.Type {
	seen := map[types.Type]bool{}
	for work := []types.Type{t}; len(work) > 0; {
		t, work = work[len(work)-1], work[:len(work)-1]
		if seen[t] {
			continue
		}
		if seen[t] = true; test(t) {
			return t
		}
		switch t := t.(type) {
		case *types.Array:
			work = append(work, t.Elem)
		case *types.Record:
			for _, f := range t.AllFields() {
				if !f.Unstored && !f.Bound {
					work = append(work, f.Type)
				}
			}
		case *types.Pointer:
			if t.Space == types.Heap {
				work = append(work, t.Targets...)
			}
		}
	}
	return nil
}
