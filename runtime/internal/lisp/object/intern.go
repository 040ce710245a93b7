package object

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
)

// The symbol table finds a symbol by its name.
//
// The symbols of the library and of source text are static, so that compiled code
// can embed their addresses. All others lie in the heap. One of those that is
// blank, with no value, definition or property, cannot be told from a new one of
// the same name, so the table lets go of it during each full collection, and takes
// it back if it has survived.
//
// Which blank symbols the table holds thus depends on the collector. Nothing that
// a program can see may depend on it: adding a symbol uses no fuel, and each
// bucket is sorted, so that the symbols have one order whatever the table's size.
var (
	Buckets            []*Symbol
	interned           int
	heapSymbols        *heap.WeakTable
	NilSymbol, tSymbol *Symbol
)

var (
	// InLibrary and InSource say where the names that are being interned come from.
	InLibrary, InSource bool
	// sourceBytes is what the static symbols of source text take. It is bounded,
	// since a program may load new text for ever.
	sourceBytes uint32
)

const (
	maxSourceBytes = 256 << 10
	symbolBytes    = 100 // about, with its cell but not its name
	fewestBuckets  = 2048
	longBucket     = 16 // only names that were chosen to share a hash make one longer
)

func bootTable() {
	Buckets, heapSymbols, InLibrary = make([]*Symbol, fewestBuckets), heap.NewWeakTable(), true
}

// bucketOf takes the high bits of a hash, so the buckets are in the order of their hashes.
func bucketOf(hash uint32) int { return int(uint64(hash) * uint64(len(Buckets)) >> 32) }

// FindSymbol returns the interned symbol of that name, or nil.
func FindSymbol(name string) *Symbol { return FindHashed(name, HashText(name)) }

// FindHashed is FindSymbol, given the HashText of the name.
//
//telos:busy
func FindHashed(name string, hash uint32) *Symbol {
	s, passed := Buckets[bucketOf(hash)], int64(0)
	for ; s != nil && (s.Hash != hash || s.Name != name); s = s.next {
		passed++
	}
	if passed > longBucket {
		driver.Overhead(2 * passed * int64(1+len(name)/32))
	}
	return s
}

// Intern returns the symbol of that name.
func Intern(name string) Value { return InternSymbol(name).Value() }

// InternSymbol is Intern, for a caller that wants the Symbol.
//
//telos:busy
func InternSymbol(name string) *Symbol {
	hash := HashText(name)
	if s := FindHashed(name, hash); s != nil {
		return s
	}
	return newInterned(name, hash)
}

//telos:noinline
func newInterned(name string, hash uint32) *Symbol {
	// A large table is kept sparser, since each symbol that a search passes is then likely to miss the cache.
	if interned > len(Buckets) || interned > fewestBuckets && 2*interned > len(Buckets) || len(Buckets) > 16*interned+fewestBuckets {
		resizeBuckets()
	}
	var s *Symbol
	if size := symbolBytes + uint32(len(name)); InLibrary || InSource && !heap.Pinned && size <= maxSourceBytes-sourceBytes {
		if !InLibrary {
			sourceBytes += size
		}
		s = guest.From[*Symbol](heap.NewStatic(guest.LayoutOf[*Symbol]()))
		s.start(heap.StaticString(name), hash, guest.From[*Cell](heap.NewStatic(guest.LayoutOf[*Cell]())))
	} else {
		copied := guest.From[string](heap.NewUncharged(abi.BytesLayout, uint32(len(name))))
		guest.Copy(guest.Data(copied), guest.Data(name), uint32(len(name)))
		s = new(Symbol)
		s.start(copied, hash, NewCell(Unbound, nil))
		heapSymbols.Put(guest.Box(s), 0)
	}
	s.link()
	return s
}

// link puts s in its place in its bucket.
//
//telos:noinline
func (s *Symbol) link() {
	interned++
	s.Interned = true
	i := bucketOf(s.Hash)
	before := Buckets[i]
	if before == nil || s.precedes(before) {
		s.next, Buckets[i] = before, s
		return
	}
	for before.next != nil && before.next.precedes(s) {
		before = before.next
	}
	s.next, before.next = before.next, s
}

func (s *Symbol) precedes(other *Symbol) bool {
	return s.Hash < other.Hash || s.Hash == other.Hash && s.Name < other.Name
}

// unlink takes s out of its bucket, unless it lies too far in to be put back quickly.
func (s *Symbol) unlink() {
	i := bucketOf(s.Hash)
	if before := Buckets[i]; before == s {
		Buckets[i] = s.next
	} else {
		for passed := 0; before.next != s; before, passed = before.next, passed+1 {
			if passed == longBucket {
				return
			}
		}
		before.next = s.next
	}
	interned--
	s.Interned, s.next = false, nil
}

func resizeBuckets() {
	resized := guest.From[[]*Symbol](heap.NewUncharged(guest.LayoutOf[[]*Symbol](), uint32(max(4*interned, fewestBuckets))))
	old := Buckets
	Buckets = resized
	var last *Symbol // they come in order, so each goes at the end of its bucket
	for _, s := range old {
		for s != nil {
			if i := bucketOf(s.Hash); Buckets[i] == nil {
				Buckets[i] = s
			} else {
				last.next = s
			}
			last, s = s, s.next
			last.next = nil
		}
	}
}

// isBlank reports whether s lies in the heap and nothing is stored under its
// name, in this context or another.
func (s *Symbol) isBlank() bool {
	return uint32(guest.RefOf(s)) >= heap.StaticTop() && s.Top.Value == Unbound && s.Top.stamp == 0 &&
		s.Plist == Nil && (s.Fn == nil || s.Fn.Kind == KindUndefined)
}

// DropBlankSymbols comes before a full collection.
func DropBlankSymbols() {
	for i := range symbolsInHeap() {
		if s := guest.From[*Symbol](heapSymbols.Object(i)); s.Interned && s.isBlank() {
			s.unlink()
		}
	}
}

// RestoreBlankSymbols comes after it, and takes back those that are still in use.
func RestoreBlankSymbols() {
	for i := range symbolsInHeap() {
		if s := guest.From[*Symbol](heapSymbols.Object(i)); !s.Interned {
			s.link()
		}
	}
}

func symbolsInHeap() int {
	if heapSymbols == nil {
		return 0
	}
	return heapSymbols.Len()
}

// NextSymbol returns the interned symbol after s, the first if s is nil, or nil at
// the end. It passes over the blank ones.
func NextSymbol(s *Symbol) *Symbol {
	i := 0
	if s != nil {
		i, s = bucketOf(s.Hash)+1, s.next
	}
	for s == nil || s.isBlank() {
		switch {
		case s != nil:
			s = s.next
		case i == len(Buckets):
			return nil
		default:
			i, s = i+1, Buckets[i]
		}
	}
	return s
}
