package database

import (
	"slices"
	"strings"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/dbfile"
)

// A keeper carries over, from the file's value of an object to its new one, the
// fields that this program lacks. Records correspond if the same fields,
// indexes and pointers lead to them.
type keeper struct {
	fresh, old *dbfile.Object
	numbers    map[int64]int64 // of old parts, in fresh
	paired     map[int64]bool  // fresh parts
	queue      [][2]int64
	kept       []wire.Value // each holds items whose links are still old numbers
}

func (db *DB) keepFields(fresh, old *dbfile.Object) {
	k := keeper{fresh: fresh, old: old, numbers: map[int64]int64{}, paired: map[int64]bool{}}
	k.pair(0, 0)
	for i := 0; i < len(k.queue); i++ { //nolint:intrange // it grows meanwhile
		part := &fresh.Parts[k.queue[i][0]]
		k.walk(db.schema.Lookup(part.Type), &part.Value, &old.Parts[k.queue[i][1]].Value)
	}
	if len(k.kept) > 0 {
		fresh.Wants = nil // a kept field may be a pattern
	}
	grown := len(fresh.Parts)
	for i := range k.kept {
		k.renumber(&k.kept[i])
	}
	for ; grown < len(fresh.Parts); grown++ {
		v := fresh.Parts[grown].Value
		k.renumber(&v)
		fresh.Parts[grown].Value = v
	}
}

func (k *keeper) pair(fresh, old int64) {
	if _, taken := k.numbers[old]; !taken && !k.paired[fresh] && uint64(old) < uint64(len(k.old.Parts)) &&
		strings.EqualFold(k.fresh.Parts[fresh].Type, k.old.Parts[old].Type) {
		k.numbers[old], k.paired[fresh], k.queue = fresh, true, append(k.queue, [2]int64{fresh, old})
	}
}

func (k *keeper) walk(t *schema.Type, fresh, old *wire.Value) {
	switch {
	case fresh.Kind != old.Kind:
	case fresh.Kind == wire.Opaque:
		k.pair(fresh.Int, old.Int)
	case fresh.Kind == wire.Array:
		for i := range fresh.Items {
			if j := int64(i) + fresh.Note - old.Note; uint64(j) < uint64(len(old.Items)) {
				k.walk(t.Elem, &fresh.Items[i], &old.Items[j])
			}
		}
	case fresh.Kind == wire.Map:
		own := len(fresh.Items)
		for pair := range slices.Chunk(old.Items, 2) {
			i := t.Field(pair[0].Text)
			if i < 0 {
				fresh.Items = append(fresh.Items, pair...)
				continue
			}
			for j := 0; j < own; j += 2 {
				if fresh.Items[j].Text == t.Fields[i].Name {
					k.walk(t.Fields[i].Type, &fresh.Items[j+1], &pair[1])
				}
			}
		}
		if len(fresh.Items) > own {
			k.kept = append(k.kept, wire.Value{Items: fresh.Items[own:]})
		}
	}
}

// renumber makes v's links lead into the fresh object, adding the parts that it lacks.
func (k *keeper) renumber(v *wire.Value) {
	if v.Kind == wire.Opaque && uint64(v.Int) < uint64(len(k.old.Parts)) {
		if _, ok := k.numbers[v.Int]; !ok {
			k.numbers[v.Int], k.fresh.Parts = int64(len(k.fresh.Parts)), append(k.fresh.Parts, k.old.Parts[v.Int])
		}
		v.Int = k.numbers[v.Int]
	}
	for i := range v.Items {
		k.renumber(&v.Items[i])
	}
}
