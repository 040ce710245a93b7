package types

import "slices"

// A Record is also a capsule's header, or a parameter record.
type Record struct {
	Named
	Fields   []*Field     // the fixed part
	Variants *VariantPart // or nil
	Packed   bool
	Capsule  bool  // processes that its fields refer to end when it is disposed
	Form     *Form // of a parameter record: Fields are Routine, then the parameters
	Matches  Type  // of the record of a standard pattern: what it is a pattern for
}

// A Field belongs to one record.
type Field struct {
	Name    string
	Type    Type
	Variant *Variant     // the innermost variant that holds it, or nil
	TagOf   *VariantPart // the part whose tag it is, or nil

	// Bound marks a Var or ReadOnly parameter in a parameter record. The field
	// holds a reference, set by Bind; selecting it gives the variable referred to.
	Bound bool

	// Attributes for the database.
	Index, Sequencer, Unstored bool
	Except                     []any // int64 or float64
}

// A VariantPart is the case part of a record or of a variant.
type VariantPart struct {
	Tag      *Field // nil if untagged; it is not listed in any Fields
	TagType  *Ordinal
	Variants []*Variant
	Parent   *Variant // or nil
	ByLabel  map[int64]*Variant
}

// A Variant is active when its part's tag is among Labels and the part's
// parent is active.
type Variant struct {
	Part     *VariantPart
	Labels   []int64
	Fields   []*Field
	Variants *VariantPart // or nil
}

// AllFields lists every field in the order declared, with tags and variants.
func (r *Record) AllFields() []*Field { return appendFields(nil, r.Fields, r.Variants) }

func appendFields(all, fixed []*Field, part *VariantPart) []*Field {
	all = append(all, fixed...)
	if part == nil {
		return all
	}
	if part.Tag != nil {
		all = append(all, part.Tag)
	}
	for _, v := range part.Variants {
		all = appendFields(all, v.Fields, v.Variants)
	}
	return all
}

// StoredFields lists, in the order declared, the fields that the database holds.
func (r *Record) StoredFields() []*Field {
	return slices.DeleteFunc(r.AllFields(), func(f *Field) bool { return f.Unstored || f.Untagged() })
}

// Untagged reports whether f lies in a variant that no tag selects.
func (f *Field) Untagged() bool {
	for v := f.Variant; v != nil; v = v.Part.Parent {
		if v.Part.Tag == nil {
			return true
		}
	}
	return false
}

// Positions numbers a list of fields from 0.
func Positions(fields []*Field) map[*Field]int {
	positions := make(map[*Field]int, len(fields))
	for i, f := range fields {
		positions[f] = i
	}
	return positions
}
