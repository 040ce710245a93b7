// Package fields matches the fields of Go structs with those of a program's records.
package fields

import (
	"encoding"
	"reflect"
	"slices"
	"strings"
	"sync"
)

// A Field is one that crosses the boundary.
type Field struct {
	Name      string
	Symbol    string // Name in upper case, as Lisp sees it
	Index     []int  // may lead through pointers
	Type      reflect.Type
	OmitEmpty bool
	// Ambiguous says that two embedded structs have it at the same depth, so that Go takes neither.
	Ambiguous bool
	// Embedded says that it is a pointer to a struct, whose own fields are listed too.
	Embedded bool
	tagged   bool
}

// A Struct is what crosses of a struct type.
type Struct struct {
	Fields []Field // in order of declaration, the outer ones first
	Names  Names   // of the Fields
	// Clash is a Symbol that two fields have, or "".
	Clash string
	// Hidden says that the type has state which no field shows.
	Hidden bool
	// HasText says that it has a method MarshalText which speaks for all of it.
	HasText    bool
	embedsText bool
}

var known sync.Map // reflect.Type to *Struct

// Of lists the exported fields of a struct type, with those that Go promotes from the structs it embeds.
func Of(t reflect.Type) *Struct {
	if s, ok := known.Load(t); ok {
		return s.(*Struct)
	}
	s := &Struct{}
	seen := map[reflect.Type]bool{}
	for level := []Field{{Type: t}}; len(level) > 0; {
		level = slices.DeleteFunc(level, func(f Field) bool { return seen[f.Type] })
		var found, next []Field
		for _, outer := range level {
			seen[outer.Type] = true
			own, embedded := s.declared(outer)
			found, next = append(found, own...), append(next, embedded...)
		}
		s.add(found)
		level = next
	}
	names := make([]string, len(s.Fields))
	for i, f := range s.Fields {
		names[i] = f.Name
	}
	s.Names = NewNames(names)
	s.HasText = HasText(t) && !s.BorrowsText()
	s.Hidden = s.Hidden || s.embedsText && len(s.Fields) == 1 && len(s.Fields[0].Index) == 1 && onlyText(s.Fields[0].Type)
	known.Store(t, s)
	return s
}

// BorrowsText reports whether the type gets a text form from an embedded field, which leaves out its others.
func (s *Struct) BorrowsText() bool { return s.embedsText && len(s.Fields) > 1 }

// declared returns the fields that the struct outer declares itself, and the structs that it embeds.
func (s *Struct) declared(outer Field) (own, embedded []Field) {
	for f := range outer.Type.Fields() {
		tag := f.Tag.Get("telos")
		if tag == "-" {
			continue
		}
		name, options, _ := strings.Cut(tag, ",")
		field := Field{
			Name: name, Index: slices.Concat(outer.Index, f.Index), Type: f.Type,
			OmitEmpty: slices.Contains(strings.Split(options, ","), "omitempty"), tagged: name != "",
		}
		if name == "" {
			field.Name = f.Name
		}
		field.Symbol = strings.ToUpper(field.Name)
		inner := f.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		s.embedsText = s.embedsText || f.Anonymous && HasText(inner)
		if f.Anonymous && name == "" && inner.Kind() == reflect.Struct && (!f.IsExported() || !onlyText(inner)) {
			embedded = append(embedded, Field{Index: field.Index, Type: inner})
			if field.Embedded = true; inner == f.Type || !f.IsExported() {
				continue
			}
		}
		if f.IsExported() {
			own = append(own, field)
		} else if f.Name != "_" {
			s.Hidden = true
		}
	}
	return own, embedded
}

// add takes the fields of the next depth. An outer field hides an inner one, and
// at one depth a field that its tag names hides one that has no tag.
func (s *Struct) add(found []Field) {
	outer := len(s.Fields)
	for _, f := range found {
		if slices.ContainsFunc(s.Fields[:outer], func(g Field) bool { return g.Symbol == f.Symbol }) {
			continue
		}
		i := slices.IndexFunc(s.Fields, func(g Field) bool { return g.Name == f.Name })
		switch {
		case i < 0:
			s.Fields = append(s.Fields, f)
		case f.tagged == s.Fields[i].tagged && len(f.Index) == 1:
			s.Fields[i].Ambiguous, s.Clash = true, f.Symbol
		case f.tagged == s.Fields[i].tagged:
			s.Fields[i].Ambiguous = true
		case f.tagged:
			s.Fields[i] = f
		}
	}
	for i, f := range s.Fields[outer:] {
		if slices.ContainsFunc(s.Fields[outer:outer+i], func(g Field) bool { return g.Symbol == f.Symbol }) {
			s.Clash = f.Symbol
		}
	}
}

// HasText reports whether t, or a pointer to it, has the method MarshalText.
func HasText(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextMarshaler]())
}

// onlyText reports whether a struct, like time.Time, has a text form and exports no field.
func onlyText(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && HasText(t) && !slices.ContainsFunc(slices.Collect(t.Fields()), reflect.StructField.IsExported)
}
