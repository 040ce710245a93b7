package telos

import (
	"math/bits"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/text"
)

// A Table is a row of entries, each a key and then a value, in the order in
// which they were added. A short one is searched from end to end. A longer one
// gets an index when it is first searched, so whatever copies or makes the
// entries need know nothing of that.

// fewKeys are searched with no index.
const fewKeys = 8

// A keyIndex finds entries by open addressing.
type keyIndex struct {
	table guest.Ref // whose index it is; a copy of that vector must make its own
	slots []uint64  // a key's hash above its entry's position plus 1, or 0
}

func mixHash(h uint32, x uint64) uint32 {
	x = (x ^ x>>32 ^ uint64(h)<<17) * 0x9e3779b97f4a7c15
	return uint32((x ^ x>>29) * 0xbf58476d1ce4e5b9 >> 32)
}

//telos:busy
func hashString(s string) uint32 {
	guest.Charge(int64(len(s) >> 4))
	h := uint32(len(s))
	for at := 0; at < len(s); at += 8 {
		h = mixHash(h, text.WordAt(s, at))
	}
	return h
}

// hashOf gives one number to values that Order finds equal.
//
//telos:busy
func hashOf(t *Type, object guest.Ref, offset uint32) uint32 {
	switch t.Kind {
	case KindString:
		return hashString(stringAt(object, offset))
	case KindReal:
		return mixHash(0, uint64(realRank(uint32(object)+offset)))
	case KindPointer:
		return mixHash(0, uint64(VarHash(refAt(object, offset), 0)))
	case KindSet, KindArray, KindRecord, KindList, KindHeap:
		return hashParts(t, object, offset)
	}
	return mixHash(0, uint64(t.load(uint32(object)+offset)))
}

func hashParts(t *Type, object guest.Ref, offset uint32) uint32 {
	h, n := uint32(0), uint32(0)
	switch t.Kind {
	case KindSet:
		return hashString(heap.CopyBytes(object, offset, t.Size))
	case KindRecord:
		for f := t.Fields; f != nil; f = f.Next {
			guest.Charge(1)
			if f.active(uint32(object) + offset) {
				h = mixHash(h, uint64(hashOf(f.Type, object, offset+f.Offset)))
			}
		}
	case KindArray:
		if t.Short {
			return hashString(ShortText(t, object, offset))
		}
		n = t.Index.count()
	default:
		object, offset = refAt(object, offset), DynamicElements
		n = uint32(lengthOf(object))
	}
	for i := range n {
		guest.Poll()
		h = mixHash(h, uint64(hashOf(t.Elem, object, offset+i*t.Elem.Size)))
	}
	return h
}

// keyType is the type of the keys of the Table t. A key lies at the start of its entry.
//
//telos:inline
func (t *Type) keyType() *Type { return t.Elem.Fields.Type }

// indexOf returns a table's index, or nil if it has none yet.
//
//telos:inline
func indexOf(table guest.Ref) *keyIndex {
	if x := guest.From[*keyIndex](refAt(table, DynamicIndex)); x != nil && x.table == table {
		return x
	}
	return nil
}

// newIndex gives a table an empty index that is at most half full when the vector is.
func newIndex(table guest.Ref) *keyIndex {
	entries := guest.Load32(uint32(table) + abi.AuxOffset)
	x := &keyIndex{table: table, slots: make([]uint64, int64(2)<<uint64(32-bits.LeadingZeros32(entries-1)))}
	guest.StoreRef(uint32(table)+DynamicIndex, guest.RefOf(x))
	return x
}

//telos:noinline
func buildIndex(table guest.Ref, t *Type) *keyIndex {
	x := newIndex(table)
	x.table = 0 // until it is complete, since the run may be cut short at any Poll
	for i := range lengthOf(table) {
		guest.Poll()
		x.add(uint64(hashOf(t.keyType(), table, t.offsetOf(i)))<<32 | uint64(i+1))
	}
	x.table = table
	return x
}

//telos:inline
func (x *keyIndex) home(slot uint64) int { return int(slot>>32) & (len(x.slots) - 1) }

//telos:inline
func (x *keyIndex) next(i int) int { return (i + 1) & (len(x.slots) - 1) }

//telos:busy
func (x *keyIndex) add(slot uint64) {
	i := x.home(slot)
	for ; x.slots[i] != 0; i = x.next(i) {
		guest.Charge(1)
	}
	x.slots[i] = slot
}

// latestHash is that of the key that TableFind last looked up in an index.
var latestHash uint64

// TableFind returns the position of the entry for the key at a place, or -1.
//
//telos:busy
func TableFind(table guest.Ref, t *Type, object guest.Ref, offset uint32) int {
	key, x := t.keyType(), indexOf(table)
	if x == nil {
		if lengthOf(table) <= fewKeys {
			for i := range lengthOf(table) {
				guest.Charge(1)
				if Order(key, table, t.offsetOf(i), object, offset) == 0 {
					return i
				}
			}
			return -1
		}
		x = buildIndex(table, t)
	}
	hash := uint64(hashOf(key, object, offset))
	latestHash = hash
	for i := x.home(hash << 32); ; i = x.next(i) {
		guest.Charge(2)
		slot := x.slots[i]
		if position := int(uint32(slot)) - 1; slot == 0 || slot>>32 == hash && Order(key, table, t.offsetOf(position), object, offset) == 0 {
			return position
		}
	}
}

// TableAt is TableFind for a key that must be there.
func TableAt(table guest.Ref, t *Type, object guest.Ref, offset uint32) int {
	position := TableFind(table, t, object, offset)
	if position < 0 {
		Raise("the table has no key " + abridged(Show(t.keyType(), object, offset)))
	}
	return position
}

// entered is the position of the entry that TableEnter last found or added.
var entered int

// TableEntered returns that position.
func TableEntered() int { return entered }

// TableEnter returns a table that may be changed, with an entry for the key at a place.
//
//telos:busy
func TableEnter(table guest.Ref, t *Type, object guest.Ref, offset uint32) guest.Ref {
	position, n := TableFind(table, t, object, offset), lengthOf(table)
	if position >= 0 {
		entered = position
		if roomOf(table) != 0 {
			return table
		}
		return tableWithRoom(table, t, n)
	}
	table = tableWithRoom(table, t, n+1)
	copyRow(t.keyType(), 1, table, t.offsetOf(n), object, offset)
	if x := indexOf(table); x != nil {
		x.add(latestHash<<32 | uint64(n+1))
	}
	setCount(table, n+1)
	entered = n
	return table
}

// tableWithRoom is withRoom, but gives a copy its index without hashing the keys again.
func tableWithRoom(table guest.Ref, t *Type, n int) guest.Ref {
	larger, old := withRoom(table, t, n), indexOf(table)
	if larger != table && old != nil {
		x := newIndex(larger)
		guest.Charge(int64(len(old.slots) >> 1))
		for _, slot := range old.slots {
			if slot != 0 {
				x.add(slot)
			}
		}
	}
	return larger
}

// TableRemove takes out the entry for the key at a place, and moves the last entry to its position.
func TableRemove(table guest.Ref, t *Type, object guest.Ref, offset uint32) guest.Ref {
	position, last := TableFind(table, t, object, offset), lengthOf(table)-1
	if position < 0 {
		return table
	}
	table = tableWithRoom(table, t, last+1)
	if x := indexOf(table); x != nil {
		gone, moved := x.slotOf(t, position), x.slotOf(t, last)
		x.slots[moved] -= uint64(last - position)
		x.remove(gone)
	}
	moveElement(t, table, position, table, last)
	return SetLength(table, t, last)
}

// slotOf finds the slot of the entry at a position.
func (x *keyIndex) slotOf(t *Type, position int) int {
	i := x.home(uint64(hashOf(t.keyType(), x.table, t.offsetOf(position))) << 32)
	for ; int(uint32(x.slots[i])) != position+1; i = x.next(i) {
		guest.Charge(1)
	}
	return i
}

// remove closes the gap that a slot leaves, so that no search need pass an empty one.
func (x *keyIndex) remove(gap int) {
	mask := len(x.slots) - 1
	for i := x.next(gap); x.slots[i] != 0; i = x.next(i) {
		guest.Charge(1)
		if (i-x.home(x.slots[i]))&mask >= (i-gap)&mask {
			x.slots[gap], gap = x.slots[i], i
		}
	}
	x.slots[gap] = 0
}

// TableColumn makes a dynamic array, of type list, of a table's keys (field 0) or values (1).
func TableColumn(list *Type, table guest.Ref, field int) guest.Ref {
	n := lengthOf(table)
	if n == 0 {
		return 0
	}
	t, column := typeOf(table), newDynamic(list, n, n)
	f := t.Elem.Fields
	if field == 1 {
		f = f.Next
	}
	for i := range n {
		guest.Poll()
		copyRow(f.Type, 1, column, list.offsetOf(i), table, t.offsetOf(i)+f.Offset)
	}
	return column
}

// arrange makes a table or a heap, of type t, from a row of entries or items in
// any order. Of entries with one key, the last wins.
func arrange(t *Type, row guest.Ref) guest.Ref {
	result := guest.Ref(0)
	for i := range lengthOf(row) {
		guest.Poll()
		if t.Kind == KindHeap {
			result = HeapPush(result, t, row, t.offsetOf(i))
		} else {
			result = TableEnter(result, t, row, t.offsetOf(i))
			moveElement(t, result, entered, row, i)
		}
	}
	return result
}
