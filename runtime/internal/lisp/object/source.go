package object

import "github.com/telos/telos/internal/abi"

// A Source is a file of forms.
type Source struct {
	Name      string
	Interlisp bool
	number    uint32
}

// A Place is a source's number above a line and column, or 0 for none.
type Place uint64

// The first pair of each list in source text, with its place. Objects keep
// their order of birth, so the table stays sorted by address.
var (
	placedPairs []Value
	places      []Place
	placed      int
	sources     []*Source
	sourceCount uint32
)

// Which dialects the user's sources are in.
var AnyTyped, AnyInterlisp bool

// NewSource registers a file.
func NewSource(name string) *Source {
	if sourceCount++; int(sourceCount) >= len(sources) {
		grown := make([]*Source, 2*sourceCount+2)
		copy(grown, sources)
		sources = grown
	}
	s := &Source{Name: name, number: sourceCount}
	sources[sourceCount] = s
	return s
}

// PlaceIn returns the place of a line and column, both counted from 1.
func PlaceIn(s *Source, line, column uint32) Place {
	const maxColumn, maxLine = 1<<abi.ColumnBits - 1, 1<<(32-abi.ColumnBits) - 1
	return Place(s.number)<<32 | Place(min(line, maxLine)<<abi.ColumnBits|min(column, maxColumn))
}

func (p Place) Source() *Source {
	if p == 0 {
		return nil
	}
	return sources[uint32(p>>32)]
}

// NotePlace records the place of a pair made just now.
func NotePlace(pair Value, p Place) {
	if placed == len(places) {
		pairs, at := make([]Value, 2*placed+64), make([]Place, 2*placed+64)
		copy(pairs, placedPairs)
		copy(at, places)
		placedPairs, places = pairs, at
	}
	i := placed
	for ; i > 0 && placedPairs[i-1].Address() > pair.Address(); i-- {
		placedPairs[i], places[i] = placedPairs[i-1], places[i-1]
	}
	placedPairs[i], places[i] = pair, p
	placed++
}

func PlaceOf(form Value) Place {
	if !form.IsPair() {
		return 0
	}
	low, high := 0, placed
	for low < high {
		if middle := (low + high) / 2; placedPairs[middle].Address() < form.Address() {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low < placed && placedPairs[low] == form {
		return places[low]
	}
	return 0
}

func ForgetPlaces() { placedPairs, places, placed = nil, nil, 0 }
