package tree

import "github.com/telos/telos/lang/telos/internal/types"

// StandardPatterns has the parameter records of the system's matchroutines. Its zero value is ready for use.
type StandardPatterns struct {
	anything *types.Record
	records  map[types.Type]*PatternRecords
	pointers map[pointerKey][]*types.Pointer // one of each set of the same
}

// PatternRecords are those for one type.
type PatternRecords struct {
	Value *types.Record // of MatchValue; an open string is held by a pointer
	// Object is that of MatchObject, or nil. It has a pattern for each of Parts, or else for
	// the Component. Unless the program Examines such records, Nil stands for MatchAny.
	Object   *types.Record
	Parts    []*types.Field
	Examines bool
	Range    *types.Record // of Between, once the program has use for it
}

// A pointerKey is equal for pointer types that are the same.
type pointerKey struct {
	space  types.Space
	target types.Type
}

// Canonical gives pointer types with the same targets one identity.
func (s *StandardPatterns) Canonical(t types.Type) types.Type {
	p, ok := t.(*types.Pointer)
	if !ok {
		return t
	}
	key := pointerKey{p.Space, p.Target()}
	for _, q := range s.pointers[key] {
		if types.Same(p, q) {
			return q
		}
	}
	if s.pointers == nil {
		s.pointers = map[pointerKey][]*types.Pointer{}
	}
	s.pointers[key] = append(s.pointers[key], p)
	return p
}

// Anything returns the record of MatchAny, which serves every type.
func (s *StandardPatterns) Anything() *types.Record {
	if s.anything == nil {
		s.anything = &types.Record{Named: types.Named{Name: "(MatchAny)"}}
	}
	return s.anything
}

func patternRecord(name string, t types.Type, fields ...*types.Field) *types.Record {
	return &types.Record{Named: types.Named{Name: "(" + name + " " + t.String() + ")"}, Fields: fields, Matches: t}
}

// For returns the records for a type.
func (s *StandardPatterns) For(t types.Type) *PatternRecords {
	t = s.Canonical(t)
	if r := s.records[t]; r != nil {
		return r
	}
	part := func(name string, of types.Type) *types.Field {
		return &types.Field{Name: name, Type: types.PointerTo(types.Pattern, of)}
	}
	r := &PatternRecords{Value: patternRecord("MatchValue", t, &types.Field{Name: "Value", Type: t})}
	switch t := t.(type) {
	case *types.Record:
		r.Object = patternRecord("MatchObject", t)
		for _, f := range t.Fields {
			if !f.Bound {
				r.Parts, r.Object.Fields = append(r.Parts, f), append(r.Object.Fields, part(f.Name, f.Type))
			}
		}
	case *types.Array:
		if r.Object = patternRecord("MatchObject", t, part("Component", t.Elem)); t.Open {
			r.Value.Fields[0].Type = types.PointerTo(types.Heap, t)
		}
	case *types.Dynamic:
		if t.Kind == types.List {
			r.Object = patternRecord("MatchObject", t, part("Component", t.Elem))
		}
	case *types.Pointer:
		if t.Space == types.Heap && t.Target() != nil {
			r.Object = patternRecord("MatchObject", t, part("Component", t.Target()))
		}
	}
	if s.records == nil {
		s.records = map[types.Type]*PatternRecords{}
	}
	s.records[t] = r
	return r
}

// RangeFor returns the record of Between for a type that has an order.
func (s *StandardPatterns) RangeFor(t types.Type) *types.Record {
	r := s.For(t)
	if r.Range == nil {
		r.Range = patternRecord("Between", t, &types.Field{Name: "Low", Type: t}, &types.Field{Name: "High", Type: t},
			&types.Field{Name: "HasLow", Type: types.Boolean}, &types.Field{Name: "HasHigh", Type: types.Boolean})
	}
	return r.Range
}
