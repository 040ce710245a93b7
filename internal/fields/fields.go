// Package fields matches the fields of Go structs with those of a program's records.
package fields

import (
	"reflect"
	"slices"
	"strings"
	"sync"
)

// A Field is one that crosses the boundary.
type Field struct {
	Name  string
	Key   string // Key(Name)
	Index []int
	Type  reflect.Type
}

// Key returns a name without what matching ignores: case, underscores and hyphens.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

var known sync.Map // reflect.Type to []Field

// Of lists the exported fields of a struct type, with those of the structs it embeds.
func Of(t reflect.Type) []Field {
	if list, ok := known.Load(t); ok {
		return list.([]Field)
	}
	var list, promoted []Field
	for f := range t.Fields() {
		name := f.Tag.Get("telos")
		switch {
		case name == "" && f.Anonymous && f.Type.Kind() == reflect.Struct:
			for _, inner := range Of(f.Type) {
				inner.Index = slices.Concat(f.Index, inner.Index)
				promoted = append(promoted, inner)
			}
		case name != "-" && f.IsExported():
			if name == "" {
				name = f.Name
			}
			list = append(list, Field{name, Key(name), f.Index, f.Type})
		}
	}
	for _, f := range promoted {
		if Find(list, f.Name) == nil {
			list = append(list, f)
		}
	}
	known.Store(t, list)
	return list
}

// Find returns the field that matches name, or nil.
func Find(list []Field, name string) *Field {
	key := Key(name)
	for i := range list {
		if list[i].Key == key {
			return &list[i]
		}
	}
	return nil
}
