package database

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/dbfile"
)

// A mapping pairs a type of the file's with the type that stands for it in memory.
type mapping struct {
	filed    *schema.Type
	own      *schema.Type // nil if there is none, so that its data are passed over
	elem     *mapping     // of an array, or of a Dynamic's contents
	fields   []fieldMapping
	variants bool
	oneByte  bool
}

type fieldMapping struct {
	*mapping
	field *schema.Field // the file's
	index int           // among own's fields, or -1
	since int64         // its first edition
}

// mappings relates the types of a file to those of one schema. It lasts until either changes.
type mappings struct {
	file   *dbfile.File
	schema *schema.Schema
	pairs  map[[2]*schema.Type]*mapping
	// Those of named types, by the file's number and by the schema's.
	byFiled, byOwn []*mapping
}

func newMappings(file *dbfile.File, s *schema.Schema) *mappings {
	return &mappings{file, s, map[[2]*schema.Type]*mapping{}, make([]*mapping, len(file.Schema.Types)), make([]*mapping, len(s.Types))}
}

func (ms *mappings) pair(filed, own *schema.Type) *mapping {
	if m := ms.pairs[[2]*schema.Type{filed, own}]; m != nil {
		return m
	}
	m := &mapping{filed: filed, own: own, oneByte: dbfile.OneByte(filed)}
	ms.pairs[[2]*schema.Type{filed, own}] = m
	switch {
	case filed.Kind == schema.Array && own == nil:
		m.elem = ms.pair(filed.Elem, nil)
	case filed.Kind == schema.Array:
		m.elem = ms.pair(filed.Elem, own.Elem)
	case filed.Dynamic && own != nil:
		m.elem = ms.pair(filed.Contents(), own.Contents())
	}
	for i := range filed.Fields {
		f := fieldMapping{field: &filed.Fields[i], index: -1, since: ms.file.Since[filed.ID][i]}
		var inner *schema.Type
		if own == filed {
			f.index = i
		} else if own != nil {
			f.index = own.Field(f.field.Name)
		}
		if f.index >= 0 {
			inner = own.Fields[f.index].Type
		}
		f.mapping = ms.pair(f.field.Type, inner)
		m.fields, m.variants = append(m.fields, f), m.variants || len(f.field.Labels) > 0
	}
	return m
}

// ofFiled returns the mapping of a type that the file says a part has, or nil if no part can have it.
func (ms *mappings) ofFiled(id int64) *mapping {
	if filed := ms.file.Schema.Types[id]; ms.byFiled[id] == nil && filed.Whole {
		if own := ms.schema.Lookup(filed.Name); own != nil && own.Whole {
			ms.byFiled[id] = ms.pair(filed, own)
		}
	}
	return ms.byFiled[id]
}

// ofOwn returns the mapping of a named type, or nil.
func (ms *mappings) ofOwn(own *schema.Type) *mapping {
	if ms.byOwn[own.ID] == nil && own.Whole {
		if filed := ms.file.Schema.Lookup(own.Name); filed != nil {
			ms.byOwn[own.ID] = ms.pair(filed, own)
		}
	}
	return ms.byOwn[own.ID]
}

func routineNamed(t *schema.Type, name string) int {
	return slices.IndexFunc(t.Routines, func(c schema.Callee) bool { return strings.EqualFold(c.Name, name) })
}

// sameContents reports whether two types are the contents of Dynamics that may share their elements.
func sameContents(a, b *schema.Type) bool {
	return a.Open && b.Open && !a.Whole && !b.Whole && a.String() == b.String() && (a.Elem == b.Elem || !strings.Contains(a.String(), "record"))
}
