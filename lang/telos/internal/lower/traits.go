package lower

import (
	"slices"

	"github.com/telos/telos/lang/telos/internal/types"
)

// traits are the searches of types that the lowering needs at any statement.
type traits struct {
	pointers   *types.Search // for what an overlay could forge
	attaching  *types.Search // for capsules that may have processes
	unstored   *types.Search
	unstorable *types.Search
	dynamics   *types.Search

	capsules, heapPointers *types.Search // among all that is compared or hashed
}

func newTraits() traits {
	processes := types.NewSearch(types.Components, func(t types.Type) bool { return types.PointerIn(t, types.Process) != nil })
	return traits{
		pointers:     types.NewSearch(types.Components, func(t types.Type) bool { return types.IsPointer(t) || types.IsFile(t) || types.IsDynamic(t) }),
		dynamics:     types.NewSearch(types.Components, types.IsDynamic),
		capsules:     types.NewSearch(types.Parts, func(t types.Type) bool { r, ok := t.(*types.Record); return ok && r.Capsule }),
		heapPointers: types.NewSearch(types.Parts, func(t types.Type) bool { return types.PointerIn(t, types.Heap) != nil }),
		attaching: types.NewSearch(types.Components, func(t types.Type) bool {
			r, ok := t.(*types.Record)
			return ok && r.Capsule && processes.Holds(r)
		}),
		unstored: types.NewSearch(types.Components, func(t types.Type) bool {
			r, ok := t.(*types.Record)
			return ok && slices.ContainsFunc(r.AllFields(), func(f *types.Field) bool { return f.Unstored })
		}),
		unstorable: types.NewSearch(types.StoredComponents, func(t types.Type) bool { return types.IsFile(t) || storesUntagged(t) }),
	}
}

// overlaid reports whether another type's bytes may be read through f.
func (t traits) overlaid(f *types.Field) bool { return f.Untagged() && !t.pointers.Holds(f.Type) }

// refusal says why no value of a type can be stored, or is empty.
func (t traits) refusal(of types.Type) string {
	switch t.unstorable.In(of).(type) {
	case nil:
		return ""
	case *types.File:
		return "it holds a file"
	}
	return "it has an untagged variant"
}

func storesUntagged(t types.Type) bool {
	r, ok := t.(*types.Record)
	return ok && r.Variants != nil &&
		(r.Variants.Tag == nil || slices.ContainsFunc(r.AllFields(), func(f *types.Field) bool { return f.Untagged() && !f.Unstored }))
}
