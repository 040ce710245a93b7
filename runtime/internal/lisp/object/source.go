package object

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
)

// A Source is a file of forms.
type Source struct {
	Name      string
	Interlisp bool
	number    uint32

	Lexical  bool  // it starts with (LEXICAL)
	Specials Value // then a list of the lists of names that it gives to SPECVARS
	First    Value // its first form, once that is read
}

// A Place is a source's number above a line and column, or 0 for none.
type Place uint64

var (
	places      *heap.WeakTable // of the first pair of each list in source text
	sources     []*Source
	sourceCount uint32
)

// Which dialects the user's sources are in.
var AnyTyped, AnyInterlisp bool

// SourceNamed returns the file of that name and dialect. One that is loaded
// again is registered only once.
func SourceNamed(name string, interlisp bool) *Source {
	for n := sourceCount; n > 0; n-- {
		guest.Charge(1)
		if s := sources[n]; s.Name == name && s.Interlisp == interlisp {
			return s
		}
	}
	if sourceCount++; int(sourceCount) >= len(sources) {
		grown := make([]*Source, 2*sourceCount+2)
		copy(grown, sources)
		sources = grown
	}
	sources[sourceCount] = &Source{Name: name, Interlisp: interlisp, number: sourceCount}
	return sources[sourceCount]
}

// PlaceIn returns the place of a line and column, both counted from 1.
func PlaceIn(s *Source, line, column uint32) Place {
	const maxColumn, maxLine = 1<<abi.ColumnBits - 1, 1<<(32-abi.ColumnBits) - 1
	return Place(s.number)<<32 | Place(min(line, maxLine)<<abi.ColumnBits|min(column, maxColumn))
}

// PlaceAt returns the place of a node's position.
func (s *Source) PlaceAt(position uint32) Place { return Place(s.number)<<32 | Place(position) }

func (p Place) Source() *Source {
	if p == 0 {
		return nil
	}
	return sources[uint32(p>>32)]
}

// NotePlace records the place of a pair made just now.
func NotePlace(pair Value, p Place) {
	if places == nil {
		places = heap.NewWeakTable()
	}
	places.Put(pair, uint64(p))
}

// PlaceOf returns the place of a form, or 0 if it is not a list from source text.
func PlaceOf(form Value) Place {
	if !form.IsPair() || places == nil {
		return 0
	}
	return Place(places.Get(form))
}

// ForgetPlaces drops the places of the library's text, once it is built.
func ForgetPlaces() { places.Clear() }
