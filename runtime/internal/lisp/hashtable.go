package lisp

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A HashTable keeps its entries in order of arrival, so that nothing a program
// sees depends on addresses. Numbers and strings are keys by value, lists too if
// byEqual is set, and all else by address.
type HashTable struct {
	slots   []Value // the entries, each named by the index of its key; none has 0
	chains  []int32 // by hash: the first entry
	last    int32   // the newest entry
	count   int32
	byEqual bool
	changes uint32 // tells a search that another process has run
	probe   uint32 // the hash of the key that find last saw

	// Entries from firstYoung on may have keys that any collection moves.
	byAddress                    bool
	firstYoung                   int32
	collections, fullCollections uint32
}

// An entry is its key, which is Unbound once it is removed, and then these.
const (
	entryValue = 1
	entryLink  = 2 // an integer: the key's hash above the next entry in its chain
	entrySize  = 3
)

// NewHashTable makes an empty table.
func NewHashTable(byEqual bool) *HashTable {
	t := &HashTable{byEqual: byEqual}
	t.resize(8)
	return t
}

//telos:inline
func (t *HashTable) movable(key Value) bool {
	if key.IsPair() {
		return !t.byEqual
	}
	return key.IsPointer() && !IsSymbol(key) && !isString(key) && !isNumber(key)
}

//telos:inline
func (t *HashTable) chain(hash uint32) int { return int(hash) & (len(t.chains) - 1) }

//telos:inline
func (t *HashTable) hashOf(entry int32) uint32 { return uint32(t.slots[entry+entryLink] >> 32) }

//telos:inline
func (t *HashTable) after(entry int32) int32 { return int32(uint32(t.slots[entry+entryLink]) >> 1) }

func (t *HashTable) setLink(entry int32, hash uint32, next int32) {
	t.slots[entry+entryLink] = Value(uint64(hash)<<32 | uint64(next)<<1)
}

func (t *HashTable) link(entry int32, hash uint32) {
	t.setLink(entry, hash, t.chains[t.chain(hash)])
	t.chains[t.chain(hash)] = entry
}

func (t *HashTable) unlink(entry int32) {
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
	t.collections, t.fullCollections, t.firstYoung = heap.Collections, heap.FullCollections, t.last+entrySize
	t.changes++
	for entry := from; t.byAddress && entry <= t.last; entry += entrySize {
		if key := t.slots[entry]; key != Unbound && t.movable(key) {
			t.unlink(entry)
			t.link(entry, scatter(uint64(key)))
			if heap.IsYoung(key.Address()) {
				t.firstYoung = min(t.firstYoung, entry)
			}
		}
	}
}

// find returns key's entry, or 0. The commonest keys are found with no call.
//
//telos:inline
func (t *HashTable) find(key Value) int32 {
	if key.IsInt() || guest.Is[*Symbol](key) {
		for entry := t.chains[t.chain(hashAtom(key))]; entry != 0; entry = t.after(entry) {
			if t.slots[entry] == key {
				return entry
			}
		}
	}
	return t.search(key)
}

//telos:noinline
//telos:busy
func (t *HashTable) search(key Value) int32 {
	var hash uint32
	movable := t.movable(key)
	switch {
	case movable:
		if t.collections != heap.Collections {
			t.refresh()
		}
		hash = scatter(uint64(key))
	case key.IsPair():
		hash = hashList(key, 81)
	default:
		hash = hashAtom(key)
	}
	entry := t.chains[t.chain(hash)]
	for entry != 0 && t.slots[entry] != key {
		changes, next := t.changes, t.after(entry)
		if t.hashOf(entry) == hash && !movable && equal(key, t.slots[entry]) && changes == t.changes {
			break
		}
		if entry = next; changes != t.changes {
			entry = t.chains[t.chain(hash)]
		}
	}
	t.probe = hash
	return entry
}

// resize makes room for size-1 entries, and closes the gaps.
//
//telos:busy
func (t *HashTable) resize(size int32) {
	slots, chains := make([]Value, entrySize*size), make([]int32, size)
	guest.Charge(int64(size))
	old, last := t.slots, t.last
	t.slots, t.chains, t.last, t.firstYoung = slots, chains, 0, entrySize
	t.changes++
	for entry := int32(entrySize); entry <= last; entry += entrySize {
		if old[entry] != Unbound {
			t.add(old[entry], old[entry+entryValue], uint32(old[entry+entryLink]>>32))
		}
	}
}

//telos:inline
func (t *HashTable) add(key, v Value, hash uint32) {
	t.last += entrySize
	t.slots[t.last], t.slots[t.last+entryValue] = key, v
	t.link(t.last, hash)
}

// Get returns key's value, or NIL.
func (t *HashTable) Get(key Value) Value { return Gethash(key, guest.Box(t)) }

// Put sets key's value, which may be NIL.
//
//telos:busy
func (t *HashTable) Put(key, v Value) {
	for {
		if entry := t.find(key); entry != 0 {
			t.slots[entry+entryValue] = v
			return
		}
		if int(t.last)+entrySize < len(t.slots) {
			break
		}
		size := int32(len(t.chains))
		if t.count > size/2 {
			size *= 2
		}
		t.resize(size)
	}
	t.byAddress = t.byAddress || t.movable(key)
	t.add(key, v, t.probe)
	t.count++
	t.changes++
}

// Entries lists the pairs of a key and its value, oldest first.
func (t *HashTable) Entries() Value {
	entries, slots := Nil, t.slots
	for entry := t.last; entry > 0; entry -= entrySize {
		guest.Poll()
		if slots[entry] != Unbound {
			entries = guest.Cons(guest.Cons(slots[entry], slots[entry+entryValue]), entries)
		}
	}
	return entries
}

//telos:inline
func tableArgument(v Value) *HashTable {
	for !guest.Is[*HashTable](v) {
		v = Raise("NOT-TABLE", "not a hash array", v)
	}
	return guest.As[*HashTable](v)
}

// Hasharray makes a table, which grows as needed. If any argument is EQUAL, so
// are its keys compared.
//
//telos:builtin HASHARRAY HARRAY
//telos:nospread
func Hasharray(arguments Value) Value {
	return guest.Box(NewHashTable(Memb(Intern("EQUAL"), arguments) != Nil))
}

// Harrayp returns its argument if that is a table.
//
//telos:builtin HARRAYP
func Harrayp(v Value) Value { return itself(v, guest.Is[*HashTable](v)) }

// Gethash returns key's value, or NIL.
//
//telos:builtin GETHASH
//telos:busy
func Gethash(key, table Value) Value {
	t := tableArgument(table)
	if entry := t.find(key); entry != 0 {
		return t.slots[entry+entryValue]
	}
	return Nil
}

// Puthash sets key's value; NIL removes it.
//
//telos:builtin PUTHASH
//telos:busy
func Puthash(key, v, table Value) Value {
	if v == Nil {
		Remhash(key, table)
	} else {
		tableArgument(table).Put(key, v)
	}
	return v
}

// Remhash removes a key, and reports whether it was there.
//
//telos:builtin REMHASH
func Remhash(key, table Value) bool {
	t := tableArgument(table)
	entry := t.search(key)
	if entry != 0 {
		t.unlink(entry)
		t.slots[entry], t.slots[entry+entryValue] = Unbound, Nil
		t.count--
		t.changes++
	}
	return entry != 0
}

// Clrhash empties a table.
//
//telos:builtin CLRHASH
func Clrhash(table Value) Value {
	t := tableArgument(table)
	t.last, t.count = 0, 0
	t.resize(8)
	return guest.Box(t)
}

// Hashcount counts a table's keys.
//
//telos:builtin HASHCOUNT
func Hashcount(table Value) Value { return guest.Int(int64(tableArgument(table).count)) }

// Hashentries lists a table's pairs of a key and its value, oldest first.
//
//telos:builtin HASHENTRIES
func Hashentries(table Value) Value { return tableArgument(table).Entries() }
