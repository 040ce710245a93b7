package database

import (
	"cmp"
	"slices"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// A Sighting is an object as one context sees it.
type Sighting struct {
	Serial  uint64
	Type    *schema.Type
	Value   wire.Value
	From    contexts.Context // whose version it is
	Deleted bool
}

// Outline returns at most n of the objects that a context sees or has deleted,
// oldest first, and the number of the others that it sees. The context's own
// versions are chosen first.
func (db *DB) Outline(c contexts.Context, n int) (list []Sighting, more int) {
	var chosen []uint32
	for v := db.firstIn(c); v != 0 && len(chosen) < n && c != contexts.Root; v = db.versions.At(v).next {
		chosen = append(chosen, v)
	}
	for slot := uint32(1); slot < db.objects.Len(); slot++ {
		if db.objects.At(slot).id == 0 {
			continue
		}
		switch v := db.visible(slot, c); {
		case v == 0 || db.versions.At(v).value == nil || db.contextOf(v) == c && slices.Contains(chosen, v):
		case len(chosen) < n:
			chosen = append(chosen, v)
		default:
			more++
		}
	}
	for _, v := range chosen {
		list = append(list, db.sighting(v))
	}
	slices.SortFunc(list, func(a, b Sighting) int { return cmp.Compare(a.Serial, b.Serial) })
	return list, more
}

// sighting gives a tombstone the value that it hides.
func (db *DB) sighting(v uint32) Sighting {
	version := db.versions.At(v)
	o, value := db.objects.At(version.object), version.value
	s := Sighting{Serial: o.id.Serial(), Type: db.schema.Types[o.typ], From: db.contextOf(v), Deleted: value == nil}
	if parent := db.tree.Parent(s.From); s.Deleted && parent != 0 {
		if hidden := db.visible(version.object, parent); hidden != 0 {
			value = db.versions.At(hidden).value
		}
	}
	if s.Value = wire.OfSymbol("…"); value != nil {
		if e := (exporter{db: db, most: 1 << 20}); e.tree(db.topOf(value)) == nil {
			s.Value, _ = wire.Decode(e.out) // it has just been written
		}
	}
	return s
}
