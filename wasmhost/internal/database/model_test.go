package database

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// A row is record a, b: Integer; x: Real; name: packed array [1..8] of Char end.
type row struct {
	a, b int32
	x    float64
	name string
}

const noSequencer = -1

func rowType(indexed bool, sequencer int) (*schema.Schema, *schema.Type) {
	s := schema.New()
	integer := s.Add(&schema.Type{Kind: schema.Integer, Size: 4, Low: math.MinInt32, High: math.MaxInt32})
	char := s.Add(&schema.Type{Kind: schema.Char, Size: 1, High: 255})
	t := s.Add(&schema.Type{Name: "row", Kind: schema.Record, Size: 24, Top: true, Whole: true, Fields: []schema.Field{
		{Name: "a", Type: integer, Index: indexed},
		{Name: "b", Type: integer, Offset: 4, Index: indexed, Except: []int64{0}},
		{Name: "x", Type: s.Add(&schema.Type{Kind: schema.Real, Size: 8}), Offset: 8, Index: indexed},
		{Name: "name", Type: s.Add(&schema.Type{Kind: schema.Array, Size: 8, Low: 1, High: 8, Elem: char}), Offset: 16, Index: indexed},
	}})
	if sequencer != noSequencer {
		t.Fields[sequencer].Sequencer = true
	}
	return s, t
}

func (r row) value(t *schema.Type) []byte {
	c := appendPart(nil, t, t.Size)
	c.field(0).setBits(int64(r.a))
	c.field(1).setBits(int64(r.b))
	c.field(2).setBits(int64(math.Float64bits(r.x)))
	copy(c.field(3).bytes(), fmt.Sprintf("%-8s", r.name))
	return c.value
}

func (r row) field(i int) any { return []any{r.a, r.b, r.x, r.name}[i] }

func (r row) with(i int, from row) row {
	switch i {
	case 0:
		r.a = from.a
	case 1:
		r.b = from.b
	case 2:
		r.x = from.x
	default:
		r.name = from.name
	}
	return r
}

// A model keeps every value in a map, and looks at all of them for every answer.
type model struct {
	*testing.T
	*rand.Rand
	db        *DB
	typ       *schema.Type
	sequencer int
	spread    int32

	parent   map[contexts.ID]contexts.ID
	named    []contexts.ID // in order of creation
	values   map[ID]map[contexts.ID]row
	ids      []ID // with deleted ones
	searches []*modelSearch
}

type modelSearch struct {
	*Search
	context contexts.ID
	query   []byte
	matches func(row) bool
	takes   func(row) bool // as a matchroutine would
	taken   map[ID]bool
	took    bool
}

func (m *model) row() row {
	return row{m.Int32N(m.spread) - 2, m.Int32N(4), float64(m.IntN(7)-3) / 2, []string{"", "pear", "pears", "pearl", "apple"}[m.IntN(5)]}
}

func (m *model) context() contexts.ID {
	if m.IntN(3) == 0 {
		return contexts.Root
	}
	return m.named[m.IntN(len(m.named))]
}

func (m *model) under(c, ancestor contexts.ID) bool {
	for c != 0 && c != ancestor {
		c = m.parent[c]
	}
	return c != 0
}

func (m *model) value(id ID, c contexts.ID) (r row, home contexts.ID) {
	for ; c != 0; c = m.parent[c] {
		if r, ok := m.values[id][c]; ok {
			return r, c
		}
	}
	return row{}, 0
}

func (m *model) unset(id ID, c contexts.ID) {
	if delete(m.values[id], c); len(m.values[id]) == 0 {
		delete(m.values, id)
	}
}

func (m *model) removeBelow(c contexts.ID, too bool) {
	gone := func(d contexts.ID) bool { return m.under(d, c) && (too || d != c) }
	for id, versions := range m.values {
		for d := range versions {
			if gone(d) {
				m.unset(id, d)
			}
		}
	}
	m.named = slices.DeleteFunc(m.named, gone)
	m.searches = slices.DeleteFunc(m.searches, func(s *modelSearch) bool { return gone(s.context) })
}

func (m *model) checkConflicts(id ID, c contexts.ID, names []byte) {
	var got, want []contexts.ID
	for name := range slices.Chunk(names, 8) {
		got = append(got, contexts.ID(le.Uint64(name)))
	}
	for d := range m.values[id] {
		if _, above := m.value(id, m.parent[d]); d != c && m.under(d, c) && (above == 0 || m.under(c, above)) {
			want = append(want, d)
		}
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		m.Fatalf("conflicts are %v, want %v", got, want)
	}
}

func (m *model) newSearch() *modelSearch {
	s := &modelSearch{Search: &Search{}, context: m.context(), taken: map[ID]bool{}}
	like, fields, within, picky := m.row(), m.Perm(4)[:m.IntN(3)], m.IntN(5) == 0, m.IntN(3) == 0
	value := m.db.topOf(like.value(m.typ))
	for _, i := range fields {
		s.query = appendTerm(s.query, boundary.TermField, uint32(i), appendTerm(nil, boundary.TermEqual, 0, value.field(i).bytes()))
	}
	if within {
		s.query = appendTerm(s.query, boundary.TermWithin, 0, m.db.closure(nil, value.field(0), false))
	}
	low, high, ranged, bounds := m.row(), m.row(), m.IntN(4), max(m.IntN(6)-2, 0)
	for i, bound := range []row{low, high} {
		if bounds>>i&1 == 1 {
			term := appendTerm(nil, uint8(boundary.TermAtLeast+i), 0, m.db.topOf(bound.value(m.typ)).field(ranged).bytes())
			s.query = appendTerm(s.query, boundary.TermField, uint32(ranged), term)
		}
	}
	compare := func(r, s row) int {
		return []int{cmp.Compare(r.a, s.a), cmp.Compare(r.b, s.b), cmp.Compare(r.x, s.x), cmp.Compare(r.name, s.name)}[ranged]
	}
	s.matches = func(r row) bool {
		return (bounds&1 == 0 || compare(r, low) >= 0) && (bounds&2 == 0 || compare(r, high) <= 0) && !slices.ContainsFunc(fields, func(i int) bool { return r.field(i) != like.field(i) }) &&
			(!within || r.a == like.a || r.b == like.a || r.x == float64(like.a))
	}
	s.takes = func(r row) bool { return !picky || r.b != 1 }
	return s
}

func (m *model) best(s *modelSearch) (best ID) {
	var most row
	for id := range m.values {
		r, home := m.value(id, s.context)
		order := []int{0, cmp.Compare(r.a, most.a), 0, cmp.Compare(r.x, most.x), cmp.Compare(most.name, r.name)}[m.sequencer+1]
		if home != 0 && !s.taken[id] && s.matches(r) && s.takes(r) && (best == 0 || cmp.Or(order, cmp.Compare(id, best)) > 0) {
			best, most = id, r
		}
	}
	return best
}

// finish is next for a search that takes every candidate.
func (db *DB) finish(s *Search, c contexts.Context) ID {
	for {
		if id := db.next(s, c, false); id != unfinished {
			return id
		}
	}
}

func (m *model) advance(s *modelSearch) (more bool) {
	for {
		id := m.db.next(s.Search, m.db.tree.Lookup(s.context), s.took)
		if s.took = false; id == unfinished {
			if m.IntN(20) == 0 { // the database may change between any two steps
				m.changeObject(m.context())
			}
			continue
		}
		r, _ := m.value(id, s.context)
		if s.took = s.takes(r); s.took || id == 0 {
			if want := m.best(s); id != want {
				m.Fatalf("the search gives object %d, want %d", id.Serial(), want.Serial())
			}
			s.taken[id] = true
			return id != 0
		}
	}
}

func (m *model) changeObject(name contexts.ID) {
	id, r, c := m.ids[len(m.ids)-1-m.IntN(min(len(m.ids), 1+m.IntN(300)))], m.row(), m.db.tree.Lookup(name)
	old, home := m.value(id, name)
	a, err := m.db.resolve(int64(id), int64(name))
	if (err == nil) != (home != 0) || err == nil && !slices.Equal(m.db.versions.At(a.version).value, old.value(m.typ)) {
		m.Fatalf("object %d in %d is not %v from %d: %v", id.Serial(), name, old, home, err)
	}
	var conflicts []byte
	switch choice, exists := m.IntN(4), m.values[id] != nil; {
	case choice == 0:
		if conflicts, err = m.db.delete(id, c); (err == nil) != exists {
			m.Fatalf("delete: %v", err)
		}
		if home == name {
			m.checkConflicts(id, name, conflicts)
			m.unset(id, name)
		} else if len(conflicts) > 0 {
			m.Fatal("a Delete that does nothing has conflicts")
		}
		return
	case choice == 1 && exists:
		conflicts, err = m.db.replace(id, c, r.value(m.typ))
	case home != 0:
		i := m.IntN(4)
		conflicts, err = m.db.change(a, c, int64(m.typ.ID)<<32|int64(m.typ.Fields[i].Offset), m.db.topOf(r.value(m.typ)).field(i).bytes())
		r = old.with(i, r)
	default:
		return
	}
	if m.values[id][name] = r; err != nil {
		m.Fatal(err)
	}
	m.checkConflicts(id, name, conflicts)
}

func (m *model) changeTree(name contexts.ID) {
	c, other := m.db.tree.Lookup(name), m.context()
	switch choice := m.IntN(40); {
	case choice == 0 && name != contexts.Root:
		if err := m.db.release(c, contexts.Root); err != nil || m.db.tree.Lookup(name) != 0 {
			m.Fatalf("release: %v", err)
		}
		m.removeBelow(name, true)
	case choice == 1 && (name != contexts.Root || m.IntN(4) == 0):
		if err := m.db.finalize(c, m.db.tree.Lookup(other)); (err == nil) != m.under(other, name) {
			m.Fatalf("finalize: %v", err)
		} else if err == nil {
			for id := range m.values {
				if r, home := m.value(id, other); home != 0 && m.under(home, name) {
					m.values[id][name] = r
				}
			}
			m.removeBelow(name, false)
		}
	case len(m.named) < 60:
		child := m.db.tree.ID(m.db.createContext(c))
		m.parent[child], m.named = name, append(m.named, child)
	}
}

// move goes on in a fork or from a snapshot, and spoils the original.
func (m *model) move() {
	old := m.db
	if m.IntN(2) == 0 {
		m.db = old.Fork()
		for _, s := range m.searches {
			s.Search = s.clone()
		}
	} else {
		w := &codec.Writer{}
		old.save(w)
		var originals []*Search
		for _, s := range m.searches {
			s.save(w)
			originals = append(originals, s.Search)
		}
		r := codec.NewReader(w.Data)
		m.db = restore(r)
		m.db.patience = old.patience
		for _, s := range m.searches {
			s.Search = m.db.restoreSearch(r)
		}
		if m.typ = m.db.types[m.typ.ID].Type; r.End() != nil || m.db.bytes != old.bytes {
			m.Fatalf("restored %d bytes of %d: %v", m.db.bytes, old.bytes, r.End())
		}
		for i, s := range m.searches {
			c, work := old.tree.Lookup(s.context), m.db.work-old.work
			if m.db.finish(s.clone(), c) != old.finish(originals[i], c) || m.db.work-old.work != work {
				m.Fatal("a restored search gives another object, or uses other fuel")
			}
		}
	}
	for _, id := range m.ids {
		if v, err := old.valueIn(id, contexts.Root); err == nil {
			_, _ = old.change(address{v, top}, contexts.Root, int64(m.typ.ID)<<32, []byte{9, 9, 9, 9, 9, 9, 9, 9})
		}
	}
	old.tree.Prune(contexts.Root, old.passing, old.empty)
}

func (m *model) step() {
	name := m.context()
	m.db.patience = 1 << m.IntN(16)
	switch choice := m.IntN(1000); {
	case choice < 250 || len(m.ids) == 0:
		r := m.row()
		id := m.db.store(m.db.tree.Lookup(name), r.value(m.typ))
		m.ids, m.values[id] = append(m.ids, id), map[contexts.ID]row{name: r}
	case choice < 700:
		m.changeObject(name)
	case choice < 780:
		m.changeTree(name)
	case choice < 820:
		s := m.newSearch()
		s.takes = func(row) bool { return true }
		got := m.db.find(m.db.tree.Lookup(s.context), m.typ, s.query)
		if got == unfinished {
			m.db.begin(s.Search, m.db.tree.Lookup(s.context), m.typ, s.query)
			got = m.db.finish(s.Search, m.db.tree.Lookup(s.context))
		}
		if want := m.best(s); got != want {
			m.Fatalf("Find gives object %d, want %d", got.Serial(), want.Serial())
		}
	case choice < 828:
		m.move()
	case len(m.searches) < 4:
		s := m.newSearch()
		m.db.begin(s.Search, m.db.tree.Lookup(s.context), m.typ, s.query)
		m.searches = append(m.searches, s)
	default:
		// The first search is left alone for long enough to outlive the log.
		if i := m.IntN(len(m.searches)); (i > 0 || m.IntN(200) == 0) && (!m.advance(m.searches[i]) || m.IntN(60) == 0) {
			m.searches = slices.Delete(m.searches, i, i+1)
		}
	}
}

func TestAgainstModel(t *testing.T) {
	for seed := range uint64(16) {
		indexed, sequencer := seed&1 == 0, []int{noSequencer, 0, 2, 3}[seed>>1&3]
		t.Run(fmt.Sprintf("seed=%d,indexed=%v,sequencer=%d", seed, indexed, sequencer), func(t *testing.T) {
			s, typ := rowType(indexed, sequencer)
			m := &model{
				T: t, Rand: rand.New(rand.NewPCG(seed, 1)), db: New(s), typ: typ, sequencer: sequencer, spread: 5 + int32(seed>>3)*300,
				parent: map[contexts.ID]contexts.ID{}, named: []contexts.ID{contexts.Root}, values: map[ID]map[contexts.ID]row{},
			}
			empty := m.db.bytes
			for range 4000 {
				m.step()
			}
			_ = m.db.finalize(contexts.Root, contexts.Root)
			for _, id := range slices.Sorted(maps.Keys(m.values)) {
				_, _ = m.db.delete(id, contexts.Root)
			}
			if m.db.bytes != empty {
				t.Errorf("with everything removed, %d bytes are still accounted", m.db.bytes-empty)
			}
		})
	}
}
