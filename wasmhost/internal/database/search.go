package database

import (
	"cmp"
	"maps"
	"slices"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
)

// A Search is a live cursor. Each step gives the highest match not yet taken,
// as the database then is. It merges lists of the index, reading each one match
// ahead, with the objects that have changed since it began.
type Search struct {
	typ     *schema.Type // nil once it has ended
	context contexts.ID
	query   []byte
	terms   []term

	streams []stream
	due     []int       // the streams that have not ended, and have no candidate in the heap
	ahead   []candidate // a heap
	changes uint64      // how far it has read the table's log
	stale   bool        // the table has changed since the streams began

	offered ID
	taken   []ID
	seen    map[ID]bool // the same, made only when a change calls for it
	keys    []listKey   // scratch
	limit   int64       // on DB.work, in this step
}

// A stream reads one list.
type stream struct {
	key     listKey
	tier    uint8
	version uint32 // the last that it has dealt with, or 0
	last    rank   // of that
	at      spot   // where that lay, while the table is as at changes
	changes uint64
}

type candidate struct {
	rank
	stream int // or noStream
}

const noStream = -1

// size returns the bytes that s is accounted as.
func (s *Search) size() int64 {
	return int64(256 + 16*len(s.query) + 96*len(s.streams) + 64*len(s.ahead) + 16*len(s.taken) + 32*len(s.seen))
}

// pose gives s a query about the objects of type t, which it shares.
func (db *DB) pose(s *Search, t *schema.Type, query []byte) {
	s.typ, s.query = t, query
	s.terms = db.parse(s.terms[:0], query, t, topColumn(t), 0)
}

// begin makes s a search for the objects of type t that satisfy a query.
func (db *DB) begin(s *Search, c contexts.Context, t *schema.Type, query []byte) {
	db.pose(s, t, query)
	db.restart(s, c)
}

func (db *DB) restart(s *Search, c contexts.Context) {
	s.keys = db.plan(s.keys[:0], s.typ, s.terms, c != contexts.Root, false)
	db.openStreams(s, c)
}

func (db *DB) openStreams(s *Search, c contexts.Context) {
	table := db.tables[s.typ.ID]
	s.context = db.tree.ID(c)
	s.streams, s.ahead, s.changes, s.stale = s.streams[:0], s.ahead[:0], table.changes(), false
	for _, key := range s.keys {
		s.streams = append(s.streams, stream{key: key, tier: rootTier})
		if c != contexts.Root && db.entry(s.typ.ID, listKey{mainIndex, everyKey}, branchTier) != 0 {
			s.streams = append(s.streams, stream{key: key, tier: branchTier})
		}
	}
	s.due = s.due[:0]
	for i := range s.streams {
		s.due = append(s.due, i)
	}
}

// unfinished is what a step gives once it has done maxWork, so that the machine
// can check its limits. The next step goes on from there.
const (
	unfinished = ^ID(0)
	maxWork    = 200_000
)

// next returns the next candidate, 0 or unfinished. The guest may have refused the last
// one, which is then offered again only if it changes.
func (db *DB) next(s *Search, c contexts.Context, taken bool) ID {
	if taken && s.offered != 0 {
		if s.taken = append(s.taken, s.offered); s.seen != nil {
			s.seen[s.offered] = true
		}
	}
	s.offered, s.limit = 0, db.work+db.patience
	if db.tree.ID(c) != s.context { // a Clone goes on in another context
		db.work += 4 * int64(len(s.taken))
		s.see()
		db.restart(s, c)
	}
	db.catchUp(s, c)
	for db.work < s.limit {
		if len(s.due) > 0 {
			db.advance(s, c)
			continue
		}
		if len(s.ahead) == 0 {
			return 0
		}
		best := s.ahead[0].rank
		for len(s.ahead) > 0 && s.ahead[0].compare(best) == 0 {
			if i := s.pop().stream; i != noStream {
				s.due = append(s.due, i)
			}
		}
		if db.work += 4; !s.seen[best.id] && (!s.stale || db.stillRanks(s, c, best)) {
			s.offered = best.id
			return best.id
		}
	}
	return unfinished
}

func (db *DB) stillRanks(s *Search, c contexts.Context, r rank) bool {
	v, err := db.valueIn(r.id, c)
	return err == nil && db.rankOf(v).compare(r) == 0 && db.holds(s.terms, db.topOf(db.versions.At(v).value))
}

func (s *Search) see() {
	s.seen = make(map[ID]bool, len(s.taken))
	for _, id := range s.taken {
		s.seen[id] = true
	}
}

// catchUp adds the matches among the objects changed since the last step.
func (db *DB) catchUp(s *Search, c contexts.Context) {
	table := db.tables[s.typ.ID]
	if s.changes == table.changes() {
		return
	}
	if s.seen == nil {
		s.see()
	}
	// Changes may have filled the heap with what no longer counts.
	if s.changes < table.trimmed || len(s.ahead) > 1024+len(s.streams)+2*int(table.versions) {
		db.restart(s, c)
		return
	}
	for _, i := range s.due {
		if db.isRange(s.typ.ID, s.streams[i].key) {
			s.streams[i].version = 0 // its items have moved
		}
	}
	var last uint32
	for s.stale = true; s.changes < table.changes() && db.work < s.limit; s.changes++ {
		db.work += 2
		o := *table.log.At(uint32(s.changes - table.trimmed))
		if object := db.objects.At(o); o != last && object.id != 0 && object.typ == s.typ.ID && !s.seen[object.id] {
			if v := db.visible(o, c); v != 0 && db.matches(s, v, c) {
				s.push(db.rankOf(v), noStream)
			}
		}
		last = o
	}
}

// matches reports whether v is its object's value in c, and satisfies the query.
func (db *DB) matches(s *Search, v uint32, c contexts.Context) bool {
	db.work += 4
	version := db.versions.At(v)
	return version.value != nil && db.holds(s.terms, db.topOf(version.value)) &&
		(version.layer == rootLayer && c == contexts.Root || db.visible(version.object, c) == v)
}

// advance puts in the heap the next match of a stream that is due.
func (db *DB) advance(s *Search, c contexts.Context) {
	i := s.due[len(s.due)-1]
	st, table := &s.streams[i], db.tables[s.typ.ID]
	if db.isRange(s.typ.ID, st.key) {
		db.advanceRange(s, c)
		return
	}
	entry := db.entry(s.typ.ID, st.key, st.tier)
	s.due = s.due[:len(s.due)-1]
	if entry&many == 0 {
		if entry == 0 {
			return
		}
		if r := db.rankOf(entry); st.remains(r, entry) && db.matches(s, entry, c) {
			st.version, st.last = entry, s.push(r, i)
		}
		return
	}
	list := db.lists.At(entry &^ many)
	if st.version == 0 {
		st.at = list.end()
	} else if st.changes != table.changes() {
		st.at = list.seek(func(item uint64) bool { return db.below(item, st.last, st.version) })
	}
	// Other contexts' versions may crowd a list. Whenever the misses have
	// doubled, try reading the ancestors' own versions at no greater cost.
	for misses, patience := 0, 32; list.back(&st.at); misses++ {
		v := uint32(list.at(st.at))
		if db.matches(s, v, c) {
			st.version, st.last, st.changes = v, s.push(db.rankOf(v), i), table.changes()
			return
		}
		if st.tier == branchTier && misses == patience {
			if patience *= 2; db.searchPath(s, st, c, patience) {
				return
			}
		}
		if db.work >= s.limit {
			st.version, st.last, st.changes, s.due = v, db.rankOf(v).kept(), table.changes(), append(s.due, i)
			return
		}
	}
}

// remains reports whether a stream has yet to come to version v, of rank r.
func (st *stream) remains(r rank, v uint32) bool {
	return st.version == 0 || cmp.Or(r.compare(st.last), cmp.Compare(v, st.version)) < 0
}

// searchPath puts in the heap all the matches that remain among the versions of
// c and its ancestors below the root, unless that takes more steps than given.
func (db *DB) searchPath(s *Search, st *stream, c contexts.Context, steps int) bool {
	for above := c; above != contexts.Root; above = db.tree.Parent(above) {
		db.work++
		if steps -= 1 + int(db.layers.At(db.layerAt(above)).count); steps < 0 {
			return false
		}
	}
	for above := c; above != contexts.Root; above = db.tree.Parent(above) {
		for v := db.firstIn(above); v != 0; v = db.versions.At(v).next {
			if db.objects.At(db.versions.At(v).object).typ == s.typ.ID && db.matches(s, v, c) && st.remains(db.rankOf(v), v) {
				s.push(db.rankOf(v), noStream)
			}
		}
	}
	return true
}

// push adds a candidate, and returns its rank in a form that lasts.
func (s *Search) push(r rank, stream int) rank {
	r = r.kept()
	s.ahead = append(s.ahead, candidate{r, stream})
	for i := len(s.ahead) - 1; i > 0 && s.ahead[i].compare(s.ahead[(i-1)/2].rank) > 0; i = (i - 1) / 2 {
		s.ahead[i], s.ahead[(i-1)/2] = s.ahead[(i-1)/2], s.ahead[i]
	}
	return r
}

func (s *Search) pop() candidate {
	best, n := s.ahead[0], len(s.ahead)-1
	s.ahead[0], s.ahead = s.ahead[n], s.ahead[:n]
	for i, child := 0, 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && s.ahead[child+1].compare(s.ahead[child].rank) > 0 {
			child++
		}
		if s.ahead[child].compare(s.ahead[i].rank) <= 0 {
			break
		}
		s.ahead[i], s.ahead[child] = s.ahead[child], s.ahead[i]
	}
	return best
}

// clone returns a search that goes on as s would.
func (s *Search) clone() *Search {
	c := *s
	c.streams, c.ahead, c.taken, c.keys = slices.Clone(s.streams), slices.Clone(s.ahead), slices.Clone(s.taken), nil
	c.due, c.seen = slices.Clone(s.due), maps.Clone(s.seen)
	return &c
}
