package query

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/paged"
)

// An aggregate makes one value of those in a group of rows. All but (COUNT) pass over NIL.
type aggregate uint8

const (
	none aggregate = iota
	count
	sum
	average
	minimum
	maximum
)

var aggregates = map[string]aggregate{"count": count, "sum": sum, "avg": average, "min": minimum, "max": maximum}

// A tally is an aggregate of the values so far.
type tally struct {
	count int64
	value Cell // the least, the greatest, or the sum of the integers
	// The sum of the reals, and what rounding has lost from it.
	real, lost float64
	inexact    bool
}

func (t *tally) add(of *term, c *Cell) {
	if t.count++; of.aggregate >= minimum {
		order := sortOrder(c, &t.value)
		if order == 0 && c.Kind == List {
			order = compareMessages(c.Text, t.value.Text)
		}
		if t.count == 1 || order < 0 == (of.aggregate == minimum) {
			t.value = *c
		}
		return
	}
	switch {
	case of.aggregate == count:
	case c.Kind == Float:
		// This is Neumaier's summation, so that the order of the rows hardly matters.
		x, total := c.Float(), t.real+c.Float()
		if math.Abs(t.real) >= math.Abs(x) {
			t.lost += t.real - total + x
		} else {
			t.lost += x - total + t.real
		}
		t.real, t.inexact = total, true
	case c.Kind == Int && t.value.Kind == Int && t.value.N+c.N > t.value.N == (c.N > 0):
		t.value.N += c.N
	case c.IsNumber():
		total := t.value.big()
		t.value = bigCell(total.Add(total, c.big()))
	default:
		v, _ := wire.Decode(c.Append(nil))
		fail("%s needs numbers, and is given %s", of.name, show(&v))
	}
}

func (t *tally) result(a aggregate) Cell {
	total := t.value
	if t.inexact || a == average {
		x := t.real + t.value.Float()
		if !math.IsNaN(t.lost) {
			x += t.lost
		}
		total = Real(x)
	}
	switch {
	case a == count:
		return integer(t.count)
	case a != sum && t.count == 0:
		return Cell{Kind: Nil}
	case a == average:
		return Real(total.Float() / float64(t.count))
	default:
		return total
	}
}

// results gathers rows, or groups of them.
type results struct {
	db    Database
	terms []term

	chunks [][]byte // of the rows, each a message
	rows   []place
	text   []byte // scratch

	aggregates int // among the terms
	groups     map[string]uint32
	keys       paged.Vector[string] // of each group, the values of the other terms
	tallies    paged.Vector[tally]
}

// A place is where a row lies, with the sortKey of its first value.
type place struct {
	key              uint64
	chunk, at, bytes uint32
}

func newResults(db Database, terms []term) *results {
	r := &results{db: db, terms: terms, groups: map[string]uint32{}}
	for _, t := range terms {
		if t.aggregate != none {
			r.aggregates++
		}
	}
	if r.aggregates > 0 && r.aggregates == len(terms) { // there is one group, even of no rows
		r.group(nil)
	}
	return r
}

func (r *results) add(f frame) {
	r.text = r.text[:0]
	for i := range r.terms {
		if t := &r.terms[i]; t.aggregate == none {
			r.text = f[t.variable].Append(r.text)
			r.db.Spend(2 + int64(len(f[t.variable].Text)/16))
			if len(r.text) > maxRow {
				fail("a row of the answer is larger than %d MiB", maxRow>>20)
			}
		}
	}
	if r.aggregates == 0 {
		r.keep(r.text)
		return
	}
	var next uint32
	if r.aggregates < len(r.terms) {
		next = r.group(r.text)
	}
	for i := range r.terms {
		if t := &r.terms[i]; t.variable < 0 {
			r.tallies.Edit(next).count++
			next++
		} else if t.aggregate != none {
			if c := &f[t.variable]; c.isTrue() || c.Kind == False {
				r.db.Spend(2 + int64(len(c.Text)+len(r.tallies.At(next).value.Text))/8)
				r.tallies.Edit(next).add(t, c)
			}
			next++
		}
	}
}

const maxRow = 128 << 20

// group returns the place of a group's first tally.
func (r *results) group(key []byte) uint32 {
	r.db.Spend(8)
	first, known := r.groups[string(key)]
	if !known {
		text := string(key)
		first = r.tallies.Len()
		r.groups[text] = first
		r.keys.Push(text)
		for range r.aggregates {
			r.tallies.Push(tally{value: integer(0)})
		}
		r.db.Spend(int64(16 * r.aggregates))
		r.db.Hold(int64(80 + len(key) + 72*r.aggregates))
	}
	return first
}

// keep adds a row, given as its values.
func (r *results) keep(values []byte) {
	const chunkSize = 64 << 10
	size, last := listHead+len(values), len(r.chunks)-1
	if last < 0 || len(r.chunks[last])+size > cap(r.chunks[last]) {
		room := max(min(512<<min(len(r.chunks), 8), chunkSize), size)
		r.chunks, last = append(r.chunks, make([]byte, 0, room)), last+1
		r.db.Hold(int64(room))
	}
	p := place{chunk: uint32(last), at: uint32(len(r.chunks[last])), bytes: uint32(size)}
	if len(values) > 0 {
		first, _ := token(values)
		p.key = sortKey(&first)
	}
	if len(r.rows) == cap(r.rows) {
		r.rows = r.grown(r.rows)
	}
	r.chunks[last], r.rows = append(wire.AppendList(r.chunks[last], len(r.terms)), values...), append(r.rows, p)
	r.db.Spend(8)
}

// grown copies rows into twice the room, a little at a time.
func (r *results) grown(rows []place) []place {
	r.db.Hold(int64(24 * max(len(rows), 16)))
	more := make([]place, 0, 2*max(len(rows), 8))
	for some := range slices.Chunk(rows, 4096) {
		more = append(more, some...)
		r.db.Spend(int64(len(some)))
	}
	return more
}

func (r *results) row(p place) []byte { return r.chunks[p.chunk][p.at:][:p.bytes] }

// sorted yields the rows in order of their first values, then their second, and so on.
func (r *results) sorted() iter.Seq[[]byte] {
	for g := range r.keys.Len() {
		key, next := []byte(*r.keys.At(g)), g*uint32(r.aggregates)
		r.text = r.text[:0]
		for _, t := range r.terms {
			var c Cell
			if t.aggregate == none {
				c, key = First(key)
			} else {
				c, next = r.tallies.At(next).result(t.aggregate), next+1
			}
			r.text = c.Append(r.text)
		}
		r.keep(r.text)
	}
	slices.SortFunc(r.rows, func(a, b place) int {
		if r.db.Spend(2); a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		x, y := r.row(a), r.row(b)
		r.db.Spend(8 + int64(min(len(x), len(y))/4))
		if order := compareMessages(x[listHead:], y[listHead:]); order != 0 {
			return order
		}
		return bytes.Compare(x, y)
	})
	return func(yield func([]byte) bool) {
		for i := 0; i < len(r.rows) && yield(r.row(r.rows[i])); {
			i++
		}
	}
}
