package schema

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// Reconcile matches a program's types with a file's, by name, and their fields
// likewise. It adds to program, as Foreign, the types that only the file has,
// and to file the types and fields that only the program has. It returns the
// program's Named types that lack a field of the file's, at any depth. After an
// error neither schema is of use.
func Reconcile(program, file *Schema) (partial map[*Type]bool, err error) {
	m := &merger{same: map[[2]*Type]bool{}, partial: map[*Type]bool{}}
	own, filed := slices.Clone(program.Types), slices.Clone(file.Types)
	m.file, m.program = newAdopter(file, false), newAdopter(program, true)
	for _, p := range own {
		if f := m.file.named[strings.ToLower(p.Name)]; f != nil && p.Named() {
			if err := m.match(p, f, "the type "+p.Name); err != nil {
				return nil, err
			}
		}
	}
	for _, f := range filed {
		if f.Whole {
			p := m.program.adopt(f)
			p.Top, p.Whole = p.Top || f.Top, true
		}
	}
	for _, p := range own {
		if p.Whole {
			f := m.file.adopt(p)
			f.Top, f.Whole = f.Top || p.Top, true
		}
	}
	if !layOut(file.Types) || !layOut(program.Types[len(own):]) || !file.sound() || !program.sound() {
		return nil, fmt.Errorf("its types and the program's do not fit together")
	}
	return spread(m.partial, own), nil
}

// spread adds the types that hold or lead to one of the set.
func spread(set map[*Type]bool, types []*Type) map[*Type]bool {
	for grown := len(set) > 0; grown; {
		grown = false
		for _, t := range types {
			if !set[t] && (set[t.Elem] || slices.ContainsFunc(t.Targets, func(u *Type) bool { return set[u] }) ||
				slices.ContainsFunc(t.Fields, func(f Field) bool { return set[f.Type] })) {
				set[t], grown = true, true
			}
		}
	}
	return set
}

type merger struct {
	program, file *adopter
	same          map[[2]*Type]bool
	partial       map[*Type]bool
}

// match checks that p and f are one type, and adds to f what it lacks.
func (m *merger) match(p, f *Type, place string) error {
	if m.same[[2]*Type{p, f}] {
		return nil
	}
	m.same[[2]*Type{p, f}] = true
	if !strings.EqualFold(p.String(), f.String()) || p.Kind != f.Kind || p.Dynamic != f.Dynamic || p.Low != f.Low || p.High != f.High ||
		!slices.EqualFunc(p.Names, f.Names, strings.EqualFold) {
		if p.String() == f.String() {
			return fmt.Errorf("%s has other bounds or constants in the file than in the program", place)
		}
		return fmt.Errorf("%s is %s in the file, but %s in the program", place, f, p)
	}
	if p.Elem != nil {
		return m.match(p.Elem, f.Elem, place)
	}
	if p.Dynamic {
		return m.match(p.Contents().Elem, f.Contents().Elem, place)
	}
	for _, target := range p.Targets {
		if u := m.file.adopt(target); !slices.Contains(f.Targets, u) {
			f.Targets = append(f.Targets, u)
		}
	}
	for _, c := range p.Routines {
		if !slices.ContainsFunc(f.Routines, func(d Callee) bool { return strings.EqualFold(c.Name, d.Name) }) {
			f.Routines = append(f.Routines, c)
		}
	}
	return m.matchFields(p, f, cmp.Or(p.Name, strings.TrimPrefix(place, "the field ")))
}

func (m *merger) matchFields(p, f *Type, owner string) error {
	sequenced := slices.ContainsFunc(p.Fields, func(field Field) bool { return field.Sequencer })
	for i := range f.Fields {
		f.Fields[i].Sequencer = f.Fields[i].Sequencer && !sequenced
		if p.Field(f.Fields[i].Name) < 0 {
			m.partial[p] = true
		}
	}
	for _, field := range p.Fields {
		if len(field.Labels) > 0 {
			field.Tag = f.Field(p.Fields[field.Tag].Name)
		}
		i, place := f.Field(field.Name), "the field "+owner+"."+field.Name
		if i < 0 {
			field.Type = m.file.adopt(field.Type)
			f.Fields = append(f.Fields, field)
			continue
		}
		old := f.Fields[i]
		if err := m.match(field.Type, old.Type, place); err != nil {
			return err
		}
		if !slices.Equal(field.Labels, old.Labels) || len(old.Labels) > 0 && field.Tag != old.Tag {
			return fmt.Errorf("%s is in another variant in the file than in the program", place)
		}
		field.Type = old.Type
		f.Fields[i] = field
	}
	return nil
}

// An adopter copies types into a schema, but for those it has by name.
type adopter struct {
	*Schema
	named   map[string]*Type
	copies  map[*Type]*Type
	foreign bool
}

func newAdopter(s *Schema, foreign bool) *adopter {
	a := &adopter{s, map[string]*Type{}, map[*Type]*Type{}, foreign}
	for _, t := range s.Types {
		if t.Named() {
			a.named[strings.ToLower(t.Name)] = t
		}
	}
	return a
}

func (a *adopter) adopt(t *Type) *Type {
	if known := a.named[strings.ToLower(t.Name)]; known != nil && t.Named() {
		return known
	}
	if known := a.copies[t]; known != nil {
		return known
	}
	c := *t
	a.copies[t] = a.Add(&c)
	c.Foreign, c.Triggers = a.foreign, false
	c.Fields, c.Targets, c.Routines = slices.Clone(t.Fields), slices.Clone(t.Targets), slices.Clone(t.Routines)
	if c.Elem != nil {
		c.Elem = a.adopt(c.Elem)
	}
	for i := range c.Fields {
		c.Fields[i].Type = a.adopt(c.Fields[i].Type)
	}
	for i := range c.Targets {
		c.Targets[i] = a.adopt(c.Targets[i])
	}
	return &c
}

// layOut gives sizes and offsets to types that no program has laid out, and
// reports whether all fit. Variants lie side by side.
func layOut(types []*Type) bool {
	pending, fits := map[*Type]bool{}, true
	for _, t := range types {
		pending[t] = true
	}
	var size func(t *Type) int64
	size = func(t *Type) int64 {
		if !pending[t] {
			return int64(t.Size)
		}
		delete(pending, t)
		n := int64(t.Size)
		switch {
		case t.Kind == Array && !t.Open:
			n = t.Count() * size(t.Elem)
		case t.Kind == Record:
			n = 0
			for i := range t.Fields {
				t.Fields[i].Offset = uint32(n)
				n += size(t.Fields[i].Type)
			}
		}
		for i := range t.Routines {
			t.Routines[i].Bits = uint32(i + 1)
		}
		t.Size, fits = uint32(min(n, MaxSize)), fits && n < MaxSize
		return int64(t.Size)
	}
	for _, t := range types {
		size(t)
	}
	return fits
}
