package types

import "slices"

// A Search looks for a kind of type among the parts of others, at any remove.
// It remembers what it learns of each, so that all its answers together take
// time in step with the program's types.
type Search struct {
	parts func(Type) []Type
	test  func(Type) bool
	found map[Type]Type
}

// NewSearch makes a search for the types that pass a test. The parts may make
// cycles, but must not change.
func NewSearch(parts func(Type) []Type, test func(Type) bool) *Search {
	return &Search{parts, test, map[Type]Type{}}
}

// Holds reports whether t, or a part of it, passes the test.
func (s *Search) Holds(t Type) bool { return s.In(t) != nil }

// In returns t or a part of it that passes the test, or else nil.
func (s *Search) In(t Type) Type {
	if found, known := s.found[t]; known || t == nil {
		return found
	}
	s.found[t] = nil
	holders := map[Type][]Type{}
	var hits []Type
	for work := []Type{t}; len(work) > 0; work = work[1:] {
		whole := work[0]
		if s.test(whole) {
			s.found[whole], hits = whole, append(hits, whole)
			continue
		}
		for _, part := range s.parts(whole) {
			if found, known := s.found[part]; !known {
				s.found[part], work = nil, append(work, part)
			} else if found != nil {
				hits = append(hits, part)
			}
			holders[part] = append(holders[part], whole)
		}
	}
	for ; len(hits) > 0; hits = hits[1:] {
		for _, whole := range holders[hits[0]] {
			if s.found[whole] == nil {
				s.found[whole], hits = s.found[hits[0]], append(hits, whole)
			}
		}
		delete(holders, hits[0])
	}
	return s.found[t]
}

// Holds is a search of components that is made only once.
func Holds(t Type, test func(Type) bool) bool { return NewSearch(Components, test).Holds(t) }

// Components lists the types of the values that lie directly within a t.
func Components(t Type) []Type { return components(t, (*Record).AllFields) }

// StoredComponents leaves out those of the fields that are Unstored.
// It includes the elements of a Dynamic.
func StoredComponents(t Type) []Type {
	if IsDynamic(t) {
		return Parts(t)
	}
	return components(t, func(r *Record) []*Field {
		return slices.DeleteFunc(r.AllFields(), func(f *Field) bool { return f.Unstored })
	})
}

func components(t Type, fields func(*Record) []*Field) (list []Type) {
	switch t := t.(type) {
	case *Array:
		return []Type{t.Elem}
	case *Record:
		for _, f := range fields(t) {
			if !f.Bound {
				list = append(list, f.Type)
			}
		}
	}
	return list
}
