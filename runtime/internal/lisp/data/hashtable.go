package data

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/object"
)

// A HashTable keeps its entries in order of arrival, so that nothing a program
// sees depends on addresses. Numbers and strings are keys by value, lists, objects and
// vectors too if byEqual is set, and all else by address.
type HashTable struct {
	Slots   []Value // the entries, each named by the index of its key; none has 0
	chains  []int32 // by hash: the first entry
	Last    int32   // the newest entry
	Count   int32
	byEqual bool
	Changes uint32 // tells a search that another process has run
	probe   uint32 // the hash of the key that find last saw

	// Entries from firstYoung on may have keys that any collection moves.
	byAddress                    bool
	firstYoung                   int32
	collections, fullCollections uint32
}

// An entry is its key, which is Unbound once it is removed, and then these.
const (
	EntryValue = 1
	entryLink  = 2 // an integer: the key's hash above the next entry in its chain
	entrySize  = 3
)

// NewHashTable makes an empty table.
func NewHashTable(byEqual bool) *HashTable {
	t := &HashTable{byEqual: byEqual}
	t.Resize(8)
	return t
}

//telos:inline
func (t *HashTable) movable(key Value) bool {
	if key.IsPair() || IsContainer(key) {
		return !t.byEqual
	}
	return key.IsPointer() && !object.IsSymbol(key) && !IsString(key) && !IsNumber(key)
}

//telos:inline
func (t *HashTable) chain(hash uint32) int { return int(hash) & (len(t.chains) - 1) }

//telos:inline
func (t *HashTable) hashOf(entry int32) uint32 { return uint32(t.Slots[entry+entryLink] >> 32) }

//telos:inline
func (t *HashTable) after(entry int32) int32 { return int32(uint32(t.Slots[entry+entryLink]) >> 1) }

func (t *HashTable) setLink(entry int32, hash uint32, next int32) {
	t.Slots[entry+entryLink] = Value(uint64(hash)<<32 | uint64(next)<<1)
}

func (t *HashTable) link(entry int32, hash uint32) {
	t.setLink(entry, hash, t.chains[t.chain(hash)])
	t.chains[t.chain(hash)] = entry
}

func (t *HashTable) Unlink(entry int32) {
	chain := t.chain(t.hashOf(entry))
	before := t.chains[chain]
	if before == entry {
		t.chains[chain] = t.after(entry)
		return
	}
	for t.after(before) != entry {
		before = t.after(before)
	}
	t.setLink(before, t.hashOf(before), t.after(entry))
}

// refresh rehashes the keys that have moved. Like collecting, it costs no fuel.
//
//telos:noinline
func (t *HashTable) refresh() {
	from := t.firstYoung
	if t.fullCollections != heap.FullCollections {
		from = entrySize
	}
	t.collections, t.fullCollections, t.firstYoung = heap.Collections, heap.FullCollections, t.Last+entrySize
	t.Changes++
	for entry := from; t.byAddress && entry <= t.Last; entry += entrySize {
		if key := t.Slots[entry]; key != Unbound && t.movable(key) {
			t.Unlink(entry)
			t.link(entry, object.Scatter(uint64(key)))
			if heap.IsYoung(key.Address()) {
				t.firstYoung = min(t.firstYoung, entry)
			}
		}
	}
}

// A search costs a unit for each freeEntries entries that it passes, since a program can
// choose keys that share a chain. Those that move are not counted: their chains depend on the collector.
const freeEntries = 8

// find returns key's entry, or 0. The commonest keys are found with no call.
//
//telos:inline
func (t *HashTable) find(key Value) int32 {
	if key.IsInt() || guest.Is[*object.Symbol](key) {
		for entry, n := t.chains[t.chain(hashAtom(key))], 0; entry != 0 && n < freeEntries; entry, n = t.after(entry), n+1 {
			if t.Slots[entry] == key {
				return entry
			}
		}
	}
	return t.Search(key)
}

//telos:noinline
//telos:busy
func (t *HashTable) Search(key Value) int32 {
	var hash uint32
	movable := t.movable(key)
	switch {
	case movable:
		if t.collections != heap.Collections {
			t.refresh()
		}
		hash = object.Scatter(uint64(key))
	case key.IsPair():
		hash = hashList(key, 81)
	default:
		hash = hashAtom(key)
	}
	entry, passed := t.chains[t.chain(hash)], 0
	for entry != 0 && t.Slots[entry] != key {
		if !movable && !t.movable(t.Slots[entry]) {
			if passed++; passed%freeEntries == 0 {
				guest.Charge(1)
			}
		}
		changes, next := t.Changes, t.after(entry)
		if t.hashOf(entry) == hash && !movable && Equal(key, t.Slots[entry]) && changes == t.Changes {
			break
		}
		if entry = next; changes != t.Changes {
			entry = t.chains[t.chain(hash)]
		}
	}
	t.probe = hash
	return entry
}

// Resize makes room for size-1 entries, and closes the gaps.
//
//telos:busy
func (t *HashTable) Resize(size int32) {
	const smallTable = 64
	heads := size
	if size > smallTable {
		heads *= 2 // so that most keys are the first in their chains
	}
	slots, chains := make([]Value, entrySize*size), make([]int32, heads)
	guest.Charge(int64(size))
	old, last := t.Slots, t.Last
	t.Slots, t.chains, t.Last, t.firstYoung = slots, chains, 0, entrySize
	t.Changes++
	for entry := int32(entrySize); entry <= last; entry += entrySize {
		if old[entry] != Unbound {
			t.add(old[entry], old[entry+EntryValue], uint32(old[entry+entryLink]>>32))
		}
	}
}

//telos:inline
func (t *HashTable) add(key, v Value, hash uint32) {
	t.Last += entrySize
	t.Slots[t.Last], t.Slots[t.Last+EntryValue] = key, v
	t.link(t.Last, hash)
}

// Get returns key's value, or NIL.
func (t *HashTable) Get(key Value) Value { return Gethash(key, guest.Box(t)) }

// Put sets key's value, which may be NIL.
//
//telos:busy
func (t *HashTable) Put(key, v Value) {
	for {
		if entry := t.find(key); entry != 0 {
			t.Slots[entry+EntryValue] = v
			return
		}
		if int(t.Last)+entrySize < len(t.Slots) {
			break
		}
		size := int32(len(t.Slots) / entrySize)
		if t.Count > size/2 {
			size *= 2
		}
		t.Resize(size)
	}
	t.byAddress = t.byAddress || t.movable(key)
	t.add(key, v, t.probe)
	t.Count++
	t.Changes++
}

// Remove takes key out of t, and reports whether it was there.
func (t *HashTable) Remove(key Value) bool {
	entry := t.Search(key)
	if entry != 0 {
		t.Unlink(entry)
		t.Slots[entry], t.Slots[entry+EntryValue] = Unbound, Nil
		t.Count--
		t.Changes++
	}
	return entry != 0
}

// Entries lists the pairs of a key and its value, oldest first.
func (t *HashTable) Entries() Value {
	entries, slots := Nil, t.Slots
	for entry := t.Last; entry > 0; entry -= entrySize {
		guest.Poll()
		if slots[entry] != Unbound {
			entries = guest.Cons(guest.Cons(slots[entry], slots[entry+EntryValue]), entries)
		}
	}
	return entries
}

//telos:inline
func TableArgument(v Value) *HashTable {
	for !guest.Is[*HashTable](v) {
		v = object.Raise("NOT-TABLE", "not a hash array", v)
	}
	return guest.As[*HashTable](v)
}

//telos:section Arrays and hash arrays

// Gethash returns the value of `key` in the hash array `table`, or NIL.
//
//telos:builtin GETHASH
//telos:parameters key table
//telos:raises NOT-TABLE
//telos:busy
func Gethash(key, table Value) Value {
	t := TableArgument(table)
	if entry := t.find(key); entry != 0 {
		return t.Slots[entry+EntryValue]
	}
	return Nil
}
