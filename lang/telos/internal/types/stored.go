package types

import "slices"

// StoredFields lists, in the order declared, the fields that the database holds.
// It can hold no field of an untagged variant.
func (r *Record) StoredFields() []*Field {
	return slices.DeleteFunc(r.AllFields(), func(f *Field) bool {
		for v := f.Variant; v != nil; v = v.Part.Parent {
			if v.Part.Tag == nil {
				return true
			}
		}
		return f.Unstored
	})
}
