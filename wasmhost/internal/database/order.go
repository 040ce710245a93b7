package database

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/query"
)

// An order lists a table's versions by their numbers or texts at one position, so that a range
// of them can be read. It is built when a range is first sought there. An item is the top half
// of a sortKey's number above a version, and versions with equal values are in order of rank.
type order struct {
	orderID
	tiers [2]ordered
}

type orderID struct {
	position int // a field, or an element of facts
	text     bool
}

// maxOrdered bounds the elements of facts that may have orders, which are built at no cost in fuel.
const maxOrdered = 16

// A sortKey is a number, or a text with its first bytes as a number.
type sortKey struct {
	number uint64
	text   []byte
}

func (k sortKey) compare(l sortKey) int {
	if k.number != l.number {
		return cmp.Compare(k.number, l.number)
	}
	return bytes.Compare(k.text, l.text)
}

func numberKey(x float64) sortKey { return sortKey{number: query.NumberKey(x)} }
func textKey(text []byte) sortKey { return sortKey{query.TextKey(text), text} }

func (k sortKey) item(v uint32) uint64 { return k.number>>32<<32 | uint64(v) }

// isText reports whether the values of t are sorted as texts.
func isText(t *schema.Type) bool { return t.Kind == schema.Char || t.IsString() || t.Text() }

// orderable reports whether a field has an order.
func orderable(f *schema.Field) bool {
	return (f.Index || f.Sequencer) && ordersValues(f.Type)
}

func ordersValues(t *schema.Type) bool { return t.Ordinal() || t.Kind == schema.Real || isText(t) }

// plainText returns a character, a String, or an array of characters without its filling.
func plainText(c component) []byte {
	switch {
	case c.typ.Dynamic:
		return c.text()
	case c.typ.Kind == schema.Char:
		return c.bytes()[:min(c.value[c.at], 1)]
	}
	text := trimmed(c.text())
	if len(text) > 0 && text[0] == 0 && len(unfilled(text)) == 0 { // it was never assigned
		return nil
	}
	return text
}

// keyOfComponent takes one of a type that is orderable. Integers beyond 53 bits may share a key.
func keyOfComponent(c component) sortKey {
	switch {
	case isText(c.typ):
		return textKey(plainText(c))
	case c.typ.Kind == schema.Real:
		return numberKey(math.Float64frombits(uint64(c.bits())))
	default:
		return numberKey(float64(c.bits()))
	}
}

func keyOfCell(c *query.Cell) sortKey {
	if c.IsText() {
		return textKey(c.Text)
	}
	return numberKey(c.Float())
}

// sortKeyOf returns a version's key in an order, if it has one. It is good until the version changes.
func (db *DB) sortKeyOf(v uint32, id orderID) (sortKey, bool) {
	c := db.topOf(db.versions.At(v).value)
	if c.typ.Kind != schema.Fact {
		if !c.active(id.position) {
			return sortKey{}, false
		}
		return keyOfComponent(c.field(id.position)), true
	}
	cell := factCell(c.bytes(), id.position)
	if id.text && !cell.IsText() || !id.text && !cell.IsNumber() {
		return sortKey{}, false
	}
	return keyOfCell(&cell), true
}

// compareItem compares the value of an order's item with a key.
func (db *DB) compareItem(item uint64, id orderID, k sortKey) int {
	if item>>32 != k.number>>32 {
		return cmp.Compare(item>>32, k.number>>32)
	}
	own, _ := db.sortKeyOf(uint32(item), id)
	return own.compare(k)
}

// reorder puts version v, of rank r, in an order, or takes it out.
func (db *DB) reorder(o *order, tier int, r rank, v uint32, add bool) {
	k, ok := db.sortKeyOf(v, o.orderID)
	if !ok {
		return
	}
	list := &o.tiers[tier]
	at := list.seek(func(item uint64) bool {
		if c := db.compareItem(item, o.orderID, k); c != 0 {
			return c < 0
		}
		return cmp.Or(db.rankOf(uint32(item)).compare(r), cmp.Compare(uint32(item), v)) < 0
	})
	if add {
		list.insert(at, k.item(v), db.epoch)
	} else {
		list.remove(at, db.epoch)
	}
}

// A span is the items of an ordered list from one spot up to another.
type span struct {
	list     ordered
	from, to spot
}

// between returns the versions of a type, in one tier, whose keys lie from low to high. A nil bound is none.
func (db *DB) between(typ uint32, id orderID, tier int, low, high *sortKey) span {
	s := span{list: db.builtOrder(typ, id).tiers[tier]}
	if s.to = s.list.end(); high != nil {
		s.to = s.list.seek(func(item uint64) bool { return db.compareItem(item, id, *high) <= 0 })
	}
	if low != nil {
		s.from = s.list.seek(func(item uint64) bool { return db.compareItem(item, id, *low) < 0 })
	}
	for _, bound := range []*sortKey{low, high} {
		if bound != nil {
			db.work += 32 + int64(len(bound.text))
		}
	}
	return s
}

// runs yields the span's items, some at a time.
func (s *span) runs(yield func([]uint64) bool) {
	for i := s.from.run; i <= s.to.run; i++ {
		items := s.list.run(i).items
		if i == s.to.run {
			items = items[:s.to.index]
		}
		if i == s.from.run {
			items = items[min(s.from.index, len(items)):]
		}
		if !yield(items) {
			return
		}
	}
}

func (s *span) count() (n int) {
	for items := range s.runs {
		n += len(items)
	}
	return n
}

// sharedOrders holds the orders that forks have built of a table which none of them has changed.
type sharedOrders struct{ byID sync.Map }

func (db *DB) builtOrder(typ uint32, id orderID) *order {
	t := db.tables[typ]
	if i := slices.IndexFunc(t.orders, func(o order) bool { return o.orderID == id }); i >= 0 {
		return &t.orders[i]
	}
	if t.shared != nil {
		if o, ok := t.shared.byID.Load(id); ok {
			return o.(*order)
		}
	}
	o := &order{orderID: id}
	db.require(t.versions, func() {
		db.indivisibly(func() {
			for tier := range o.tiers {
				o.tiers[tier] = db.sortTier(t.indexes[mainIndex].tiers[tier].get(everyKey), id)
			}
			t = db.editTable(typ)
			if t.orders = append(t.orders, *o); t.shared != nil {
				t.shared.byID.Store(id, o)
			}
		})
	})
	return o
}

// unshare is for a table that is about to change. It takes the orders that other forks have built.
func (t *table) unshare() {
	for id, o := range t.shared.byID.Range {
		if !slices.ContainsFunc(t.orders, func(own order) bool { return own.orderID == id }) {
			t.orders = append(t.orders, *o.(*order))
		}
	}
	t.shared = nil
}
