package lisp

import (
	"math"

	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A HashTable keeps its entries in order of arrival, so that nothing a program
// sees depends on addresses. Numbers and strings are keys by value, lists too if
// byEqual is set, and all else by address. Entries are numbered from 1.
type HashTable struct {
	slots   []Value  // the key and value of each entry; a removed key is Unbound
	hashes  []uint32 // by entry
	next    []int32  // by entry: the next in its chain
	chains  []int32  // by hash: the first entry
	used    int32
	count   int32
	byEqual bool
	changes uint32 // tells a search that another process has run
	probe   uint32 // the hash of the key that find last saw

	// Entries from firstYoung on may have keys that any collection moves.
	byAddress                    bool
	firstYoung                   int32
	collections, fullCollections uint32
}

// NewHashTable makes an empty table.
func NewHashTable(byEqual bool) *HashTable {
	t := &HashTable{byEqual: byEqual}
	t.resize(8)
	return t
}

func scatter(x uint64) uint32 { return uint32((x ^ x>>32) * 0x9E3779B97F4A7C15 >> 32) }

func hashText(text string) uint32 {
	guest.Charge(int64(len(text) / 4))
	h := uint64(len(text))
	for i := range len(text) {
		h = (h ^ uint64(text[i])) * 0x100000001B3
	}
	return scatter(h)
}

// hashAtom is the same for any two atoms that are EQUAL.
func hashAtom(v Value) uint32 {
	switch {
	case v.IsInt() && v.Int() > -1<<53 && v.Int() < 1<<53:
		return scatter(uint64(v))
	case IsSymbol(v):
		return SymbolOf(v).Hash
	case isString(v):
		return hashText(guest.As[*String](v).Text)
	case !isNumber(v):
		return 0
	}
	x := floatOf(v)
	switch {
	case math.Abs(x) < 1<<53 && x == math.Floor(x):
		return scatter(uint64(guest.Int(int64(x))))
	case guest.Is[Big](v) && math.Abs(x) > math.MaxFloat64:
		return hashText(guest.As[string](v))
	}
	return scatter(math.Float64bits(x))
}

// hashList looks at the start of a list only, so it ends on any.
func hashList(l Value, width int) uint32 {
	h := uint32(1)
	for n := 0; l.IsPair() && n < width; n++ {
		if item := l.Car(); item.IsPair() {
			h = scatter(uint64(h)<<32 | uint64(hashList(item, width/3)))
		} else {
			h = scatter(uint64(h)<<32 | uint64(hashAtom(item)))
		}
		guest.Charge(1)
		l = l.Cdr()
	}
	return h + hashAtom(l)
}

func (t *HashTable) movable(key Value) bool {
	if key.IsPair() {
		return !t.byEqual
	}
	return key.IsPointer() && !IsSymbol(key) && !isString(key) && !isNumber(key)
}

func (t *HashTable) chain(hash uint32) int { return int(hash) & (len(t.chains) - 1) }

func (t *HashTable) link(entry int32, hash uint32) {
	t.hashes[entry], t.next[entry] = hash, t.chains[t.chain(hash)]
	t.chains[t.chain(hash)] = entry
}

func (t *HashTable) unlink(entry int32) {
	chain := t.chain(t.hashes[entry])
	before := t.chains[chain]
	if before == entry {
		t.chains[chain] = t.next[entry]
		return
	}
	for t.next[before] != entry {
		before = t.next[before]
	}
	t.next[before] = t.next[entry]
}

// refresh rehashes the keys that have moved. Like collecting, it costs no fuel.
func (t *HashTable) refresh() {
	from := t.firstYoung
	if t.fullCollections != heap.FullCollections {
		from = 1
	} else if t.collections == heap.Collections {
		return
	}
	t.collections, t.fullCollections, t.firstYoung = heap.Collections, heap.FullCollections, t.used+1
	t.changes++
	for entry := max(from, 1); t.byAddress && entry <= t.used; entry++ {
		if key := t.slots[2*entry]; key != Unbound && t.movable(key) {
			t.unlink(entry)
			t.link(entry, scatter(uint64(key)))
			if heap.IsYoung(key.Address()) {
				t.firstYoung = min(t.firstYoung, entry)
			}
		}
	}
}

// find returns key's entry, or 0.
func (t *HashTable) find(key Value) int32 {
	var hash uint32
	switch {
	case t.movable(key):
		t.refresh()
		hash = scatter(uint64(key))
	case key.IsPair():
		hash = hashList(key, 81)
	default:
		hash = hashAtom(key)
	}
	entry := t.chains[t.chain(hash)]
	for entry != 0 && t.slots[2*entry] != key {
		changes, next := t.changes, t.next[entry]
		if t.hashes[entry] == hash && !t.movable(key) && equal(key, t.slots[2*entry]) && changes == t.changes {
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
func (t *HashTable) resize(size int32) {
	slots, hashes, next, chains := make([]Value, 2*size), make([]uint32, size), make([]int32, size), make([]int32, size)
	guest.Charge(int64(size))
	oldSlots, oldHashes, used := t.slots, t.hashes, t.used
	t.slots, t.hashes, t.next, t.chains = slots, hashes, next, chains
	t.used, t.firstYoung = 0, 1
	t.changes++
	for entry := int32(1); entry <= used; entry++ {
		if oldSlots[2*entry] != Unbound {
			t.add(oldSlots[2*entry], oldSlots[2*entry+1], oldHashes[entry])
		}
	}
}

func (t *HashTable) add(key, v Value, hash uint32) {
	t.used++
	t.slots[2*t.used], t.slots[2*t.used+1] = key, v
	t.link(t.used, hash)
}

// Get returns key's value, or NIL.
func (t *HashTable) Get(key Value) Value {
	if entry := t.find(key); entry != 0 {
		return t.slots[2*entry+1]
	}
	return Nil
}

// Put sets key's value, which may be NIL.
func (t *HashTable) Put(key, v Value) {
	for {
		if entry := t.find(key); entry != 0 {
			t.slots[2*entry+1] = v
			return
		}
		size := int32(len(t.chains))
		if t.used+1 < size {
			break
		}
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
	for entry := t.used; entry > 0; entry-- {
		guest.Poll()
		if slots[2*entry] != Unbound {
			entries = guest.Cons(guest.Cons(slots[2*entry], slots[2*entry+1]), entries)
		}
	}
	return entries
}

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
func Gethash(key, table Value) Value { return tableArgument(table).Get(key) }

// Puthash sets key's value; NIL removes it.
//
//telos:builtin PUTHASH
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
	entry := t.find(key)
	if entry != 0 {
		t.unlink(entry)
		t.slots[2*entry], t.slots[2*entry+1] = Unbound, Nil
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
	t.used, t.count = 0, 0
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
