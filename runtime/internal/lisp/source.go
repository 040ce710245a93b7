package lisp

import (
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/stack"
)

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
var anyTyped, anyInterlisp bool

// newSource registers a file.
func newSource(name string) *Source {
	if sourceCount++; int(sourceCount) >= len(sources) {
		grown := make([]*Source, 2*sourceCount+2)
		copy(grown, sources)
		sources = grown
	}
	s := &Source{Name: name, number: sourceCount}
	sources[sourceCount] = s
	return s
}

// placeIn returns the place of a line and column, both counted from 1.
func placeIn(s *Source, line, column uint32) Place {
	const maxColumn, maxLine = 1<<abi.ColumnBits - 1, 1<<(32-abi.ColumnBits) - 1
	return Place(s.number)<<32 | Place(min(line, maxLine)<<abi.ColumnBits|min(column, maxColumn))
}

func (p Place) source() *Source {
	if p == 0 {
		return nil
	}
	return sources[uint32(p>>32)]
}

// notePlace records the place of a pair made just now.
func notePlace(pair Value, p Place) {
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

func placeOf(form Value) Place {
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

func forgetPlaces() { placedPairs, places, placed = nil, nil, 0 }

// callerIsInterlisp gives the dialect of the nearest function of the user's.
func callerIsInterlisp() bool {
	if anyTyped != anyInterlisp {
		return anyInterlisp
	}
	guest.Spill()
	for f := stack.Caller; f != 0; f = f.Link() {
		if fn := functionOf(f); fn != nil && !fn.is(lispcode.Library) && fn.kind == kindLambda {
			return fn.is(lispcode.Interlisp)
		}
	}
	return false
}
