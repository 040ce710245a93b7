package check

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/types"
)

// traits are the searches of types that any statement may need.
type traits struct {
	files, capsules *types.Search // among a value's components
	// These go through all that Store would copy.
	storedFiles, storedPointers, storedLocals *types.Search
}

// newTraits is called again when a capsule's header grows.
func (c *checker) newTraits() traits {
	return traits{
		files:          types.NewSearch(types.Components, types.IsFile),
		capsules:       types.NewSearch(types.Components, func(t types.Type) bool { return c.instanceOf(t) != nil }),
		storedFiles:    types.NewSearch(storedParts, types.IsFile),
		storedPointers: types.NewSearch(storedParts, leadsToWorkingSpace),
		storedLocals:   types.NewSearch(storedParts, c.isLocal),
	}
}

func (c *checker) holdsFile(t types.Type) bool    { return c.traits.files.Holds(t) }
func (c *checker) holdsCapsule(t types.Type) bool { return c.traits.capsules.Holds(t) }

// holdsPointers reports whether a stored t leads on into the working space.
func (c *checker) holdsPointers(t types.Type) bool { return c.traits.storedPointers.Holds(t) }

func storedParts(t types.Type) []types.Type {
	if p := types.PointerIn(t, types.Heap); p != nil {
		return p.Targets
	}
	return types.StoredComponents(t)
}

func leadsToWorkingSpace(t types.Type) bool {
	if r, ok := t.(*types.Record); ok && r.Form != nil {
		return slices.ContainsFunc(r.Fields, func(f *types.Field) bool { return f.Bound })
	}
	return types.PointerIn(t, types.Heap) != nil || types.PointerIn(t, types.Pattern) != nil
}

// isLocal reports whether t is defined within a routine, as a conformant array is.
func (c *checker) isLocal(t types.Type) bool {
	if a, ok := t.(*types.Array); ok {
		t = family(a)
	}
	return c.local[t] || types.IsOpen(t)
}
