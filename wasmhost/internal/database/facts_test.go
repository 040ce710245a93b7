package database

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

func factOf(n int) []byte {
	return wire.Append(nil, wire.OfList(wire.OfSymbol("ON"), wire.OfInt(int64(n))))
}

func factsIn(t *testing.T, db *DB, c contexts.Context) map[int]ID {
	found := map[int]ID{}
	_ = db.each(c, db.types[0].Type, nil, func(id ID, value []byte) error {
		n := int(le.Uint64(factElement(db.topOf(value).bytes(), 1)[1:]))
		if found[n] != 0 {
			t.Fatalf("fact %d is there twice", n)
		}
		found[n] = id
		return nil
	})
	return found
}

// In the model each context has its own set, and a change is made in every descendant too.
func TestFactsAgainstModel(t *testing.T) {
	for seed := range uint64(8) {
		r, db := rand.New(rand.NewPCG(seed, 2)), New(schema.New())
		named, sets := []contexts.Context{contexts.Root}, map[contexts.Context]map[int]bool{contexts.Root: {}}
		for step := range 3000 {
			i, n := r.IntN(len(named)), r.IntN(12)
			c := named[i]
			had := factsIn(t, db, c)
			if got, want := slices.Sorted(maps.Keys(had)), slices.Sorted(maps.Keys(sets[c])); !slices.Equal(got, want) {
				t.Fatalf("seed %d, step %d: the context has %v, want %v", seed, step, got, want)
			}
			switch choice := r.IntN(20); {
			case choice < 14:
				if had[n] != 0 {
					if _, stored, _ := db.assert(c, factOf(n)); stored || db.erase(had[n], c) != nil {
						t.Fatalf("seed %d, step %d: stored a fact twice, or could not erase it", seed, step)
					}
				} else if _, stored, err := db.assert(c, factOf(n)); !stored {
					t.Fatal(err)
				}
				for _, d := range named {
					if !db.tree.Contains(c, d) {
						continue
					}
					if sets[d][n] = true; had[n] != 0 {
						delete(sets[d], n)
					}
				}
			case choice < 17:
				child := db.createContext(c)
				named, sets[child] = append(named, child), maps.Clone(sets[c])
			case choice < 19 && i > 0:
				named = slices.Delete(named, i, i+1)
				db.drop(c)
			case r.IntN(8) == 0:
				if d := named[r.IntN(len(named))]; db.tree.Contains(c, d) {
					named, sets[c] = slices.DeleteFunc(named, func(e contexts.Context) bool { return e != c && db.tree.Contains(c, e) }), sets[d]
					_ = db.finalize(c, d)
				}
			}
		}
	}
}

func TestDroppedContextsTakeNoMemory(t *testing.T) {
	db := New(schema.New())
	c := db.createContext(contexts.Root)
	last, _, _ := db.assert(c, factOf(0))
	for n := 1; n <= 100_000; n++ {
		child := db.createContext(c)
		if err := db.erase(last, child); err != nil {
			t.Fatal(err)
		}
		last, _, _ = db.assert(child, factOf(n))
		db.drop(db.createContext(c))
		db.drop(c)
		c = child
	}
	if facts := factsIn(t, db, c); len(facts) != 1 || facts[100_000] == 0 {
		t.Errorf("the last context has %v", facts)
	}
	if db.bytes > 1000 || db.tree.Slots() > 8 || db.versions.Len() > 64 {
		t.Errorf("%d bytes, %d context slots and %d version slots are in use", db.bytes, db.tree.Slots(), db.versions.Len())
	}
}

// A snapshot does not say whether facts are listed as wholes, so no count may depend on it.
func TestListingWholesChangesNoCount(t *testing.T) {
	early, late := New(schema.New()), New(schema.New())
	early.builtIndex(0, wholeIndex)
	r := rand.New(rand.NewPCG(1, 3))
	for step := range 5000 {
		fact := wire.Append(nil, wire.OfList(wire.OfInt(r.Int64N(30)), wire.OfInt(r.Int64N(30))))
		for _, db := range []*DB{early, late} {
			if id, stored, err := db.assert(contexts.Root, fact); err != nil || !stored && db.erase(id, contexts.Root) != nil {
				t.Fatalf("step %d: could not store or erase a fact", step)
			}
		}
		if early.bytes != late.bytes || early.work != late.work {
			t.Fatalf("step %d: %d bytes and %d fuel, or else %d and %d", step, early.bytes, early.work, late.bytes, late.work)
		}
	}
	if !late.tables[0].indexes[wholeIndex].built {
		t.Error("no search called for the wholes")
	}
}
