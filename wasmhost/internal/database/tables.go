package database

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/query"
)

// A sight is the database as package query sees it, from one context.
type sight struct {
	*DB
	context contexts.Context
}

func (s sight) Spend(work int64) { s.spend(work) }
func (s sight) Hold(bytes int64) { s.held += bytes }

func (s sight) Types() iter.Seq[*schema.Type] {
	return func(yield func(*schema.Type) bool) {
		for _, t := range s.schema.Types {
			if t.Top && !yield(t) {
				return
			}
		}
	}
}

// Heads leaps through the order of the facts' first elements.
func (s sight) Heads() iter.Seq[string] {
	const most = 500
	return func(yield func(string) bool) {
		for tier := range s.tiers() {
			var low *sortKey
			for range most {
				rest := s.between(boundary.FactType, orderID{0, true}, tier, low, nil)
				if rest.from == rest.to {
					break
				}
				head := factCell(s.fact(uint32(rest.list.at(rest.from))), 0)
				if low = new(textKey(append(slices.Clone(head.Text), 0))); head.Kind == query.Symbol && !yield(string(head.Text)) {
					return
				}
			}
		}
	}
}

// tiers returns how many of them hold what the context sees.
func (s sight) tiers() int { return 1 + int(truth(s.context != contexts.Root)) }

func (s sight) Table(t *schema.Type) query.Table { return &rows{sight: s, typ: t} }

// rows is a query.Table, whose Row is a version.
type rows struct {
	sight
	typ   *schema.Type
	names map[*schema.Type][][]byte // of constants, in upper case
	text  []byte                    // scratch
}

func (r *rows) Indexed(position int) (keys, ranges bool) {
	switch {
	case position < 0:
		return false, false
	case r.typ.Kind == schema.Fact:
		return true, position < maxOrdered
	}
	f := &r.typ.Fields[position]
	byName := f.Type.Kind == schema.Enumeration || f.Type.Kind == schema.Boolean // and not in their own order
	return orderable(f) || f.Index && f.Type.Kind == schema.Object, orderable(f) && !byName
}

// keyFor returns the key of a list that has all the rows with a value at a position, unless none can have it.
func (r *rows) keyFor(position int, c *query.Cell) (listKey, bool) {
	r.work += 8 + int64(len(c.Text)/8)
	if r.typ.Kind == schema.Fact {
		element := *c
		if element.Kind == query.False {
			element.Kind = query.Nil
		}
		r.text = element.Append(r.text[:0])
		return listKey{mainIndex, elementKey(uint32(position), r.text)}, true
	}
	var a atom
	f, every := &r.typ.Fields[position], listKey{mainIndex, everyKey}
	switch t := f.Type; {
	case c.Kind <= query.False && len(f.Labels) > 0: // as in a row whose variant lacks the field
		return every, true
	case t.Kind == schema.Integer && c.Kind == query.Int, t.Kind == schema.Real && c.Kind == query.Float:
		a = r.atomOfBits(t, c.N)
	case t.Kind == schema.Object && (c.Kind == query.Int || c.Kind <= query.False):
		a = newAtom(objects, uint64(c.N))
	case t.Kind == schema.Boolean && c.Kind <= query.True:
		a = r.atomOfBits(t, truth(c.Kind == query.True))
	case t.Kind == schema.Enumeration && c.Kind == query.Symbol:
		a = newAtom(constants, hashName(string(c.Text)))
	case !isText(t) || c.Kind != query.String:
		return every, false
	case len(c.Text) == 0 && !t.Dynamic: // which is blanks or zeros
		return every, true
	case t.Kind == schema.Char:
		a = r.atomOfBits(t, int64(c.Text[0]))
	default:
		a = newAtom(texts, hashBytes(trimmed(c.Text)))
	}
	info := &r.types[r.typ.ID]
	if key, listed := info.keyed[info.indexOf[position]-1].key(a); listed {
		return key, true
	}
	return every, true
}

// A candidateList is where the candidates of one tier are: in a span, or else it is one version or none.
type candidateList struct {
	span
	only uint32
}

// candidatesOf returns those of an access, for each tier.
func (r *rows) candidatesOf(a *query.Access) (tiers [2]candidateList) {
	key, some := listKey{mainIndex, everyKey}, true
	switch {
	case a.Position == query.All:
	case a.Key.Kind != query.Absent:
		key, some = r.keyFor(a.Position, &a.Key)
	default:
		return r.within(a)
	}
	for tier := 0; some && tier < r.tiers(); tier++ {
		if entry := r.entry(r.typ.ID, key, uint8(tier)); entry&many == 0 {
			tiers[tier].only = entry
		} else {
			list := r.lists.At(entry &^ many)
			tiers[tier].list, tiers[tier].to = *list, list.end()
		}
	}
	return tiers
}

func (r *rows) within(a *query.Access) (tiers [2]candidateList) {
	var bounds [2]*sortKey
	id := orderID{a.Position, a.Low.IsText() || a.High.IsText()}
	for i, c := range []*query.Cell{&a.Low, &a.High} {
		if c.Kind != query.Absent {
			bounds[i] = new(keyOfCell(c))
		}
	}
	if bounds == [2]*sortKey{} || r.typ.Kind != schema.Fact && isText(r.typ.Fields[a.Position].Type) != id.text {
		return tiers
	}
	for tier := range r.tiers() {
		tiers[tier].span = r.between(r.typ.ID, id, tier, bounds[0], bounds[1])
	}
	return tiers
}

func (c *candidateList) size() int {
	if c.from == (spot{}) && c.to == c.list.end() {
		return int(c.list.count + min(c.only, 1))
	}
	return c.count()
}

func (r *rows) Count(a *query.Access) int {
	tiers := r.candidatesOf(a)
	n := tiers[0].size() + tiers[1].size()
	if a.Position != query.All && a.Key.Kind == query.Absent {
		r.work += int64(n / maxRun)
	}
	r.spend(4)
	return n
}

func (r *rows) Sample(a *query.Access, fraction float64) query.Row {
	tiers := r.candidatesOf(a)
	skip := int(fraction * float64(tiers[0].size()+tiers[1].size()))
	r.spend(16 + int64(skip/maxRun))
	if skip >= tiers[0].size() {
		skip, tiers[0] = skip-tiers[0].size(), tiers[1]
	}
	for items := range tiers[0].runs {
		if skip < len(items) {
			return query.Row(items[skip])
		}
		skip -= len(items)
	}
	return query.Row(tiers[0].only)
}

func (r *rows) Scan(a *query.Access, visit func(query.Row) bool) bool {
	r.spend(4)
	tiers := r.candidatesOf(a)
	for i := range r.tiers() {
		c := &tiers[i]
		if c.only != 0 && r.sees(c.only) && !visit(query.Row(c.only)) {
			return false
		}
		for items := range c.runs {
			r.warmValues(items)
			for _, item := range items {
				if r.sees(uint32(item)) && !visit(query.Row(item)) {
					return false
				}
			}
		}
	}
	return true
}

// warmValues reads the values of some items together, so that their cache misses overlap.
//
//go:noinline
func (db *DB) warmValues(items []uint64) (sum byte) {
	for _, item := range items {
		sum += db.versions.At(uint32(item)).value[top-1]
	}
	return sum
}

func (r *rows) sees(v uint32) bool {
	if r.context == contexts.Root {
		return true
	}
	r.spend(4)
	return r.visible(r.versions.At(v).object, r.context) == v
}

func factCell(fact []byte, position int) query.Cell {
	if position == query.All {
		return query.Cell{Kind: query.List, Text: fact}
	}
	var c query.Cell
	if uint32(position) < factLength(fact) {
		for rest := fact[listHead:]; position >= 0; position-- {
			c, rest = query.First(rest)
		}
	}
	return c
}

func (r *rows) Cell(row query.Row, position int) query.Cell {
	c := r.topOf(r.versions.At(uint32(row)).value)
	switch {
	case position == query.Number:
		return query.Cell{Kind: query.Int, N: int64(r.idOf(uint32(row)).Serial())}
	case c.typ.Kind == schema.Fact:
		r.work += int64(c.size() / 8)
		return factCell(c.bytes(), position)
	case !c.active(position):
		return query.Cell{Kind: query.Nil}
	}
	switch c = c.field(position); {
	case c.typ.Kind == schema.Integer:
		return query.Cell{Kind: query.Int, N: c.bits()}
	case c.typ.Kind == schema.Pointer && !c.typ.Dynamic && c.inside():
		if target := r.part(c.value, c.word()); target.typ.Kind != schema.Record {
			return r.cellOf(target)
		}
	}
	return r.cellOf(c)
}

func (r *rows) cellOf(c component) query.Cell {
	switch t := c.typ; {
	case t.Kind == schema.Integer:
		return query.Cell{Kind: query.Int, N: c.bits()}
	case t.Kind == schema.Real && math.Float64frombits(uint64(c.bits())) == 0:
		return query.Real(0)
	case t.Kind == schema.Real:
		return query.Cell{Kind: query.Float, N: c.bits()}
	case t.Kind == schema.Boolean:
		return query.Cell{Kind: query.False + query.Kind(truth(c.bits() != 0))}
	case t.Kind == schema.Enumeration && uint64(c.bits()) < uint64(len(t.Names)):
		return query.Cell{Kind: query.Symbol, Text: r.namesOf(t)[c.bits()]}
	case t.Kind == schema.Pointer && !t.Dynamic && c.word() == 0:
		return query.Cell{Kind: query.Nil}
	case isText(t):
		text := plainText(c)
		r.work += int64(max(len(text), int(t.Size)) / 16)
		return query.Cell{Kind: query.String, Text: text}
	}
	// Anything else is as RECORDS gives it.
	e := exporter{db: r.DB, to: forLisp, besides: r.held}
	if err := e.tree(c); err != nil {
		e.out = wire.AppendText(nil, wire.Symbol, "...")
	}
	r.held = e.besides
	cell, _ := query.First(e.out)
	return cell
}

func (r *rows) namesOf(t *schema.Type) [][]byte {
	if r.names[t] == nil {
		if r.names == nil {
			r.names = map[*schema.Type][][]byte{}
		}
		for _, name := range t.Names {
			r.names[t] = append(r.names[t], []byte(strings.ToUpper(name)))
		}
		r.spend(int64(16 * len(t.Names)))
	}
	return r.names[t]
}
