package builtin

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/database"
	"github.com/telos/telos/runtime/internal/lisp/data"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
)

// Patterns of facts. The host matches a pattern's length and its constant elements,
// and the rest is matched here.

//telos:inline
func isPatternVariable(v Value) bool {
	return guest.Is[*object.Symbol](v) && len(guest.As[*object.Symbol](v).Name) > 0 && guest.As[*object.Symbol](v).Name[0] == '?'
}

func isConstantPattern(pattern Value) bool {
	for ; pattern.IsPair(); pattern = pattern.Cdr() {
		if !isConstantPattern(pattern.Car()) {
			return false
		}
	}
	return !isPatternVariable(pattern)
}

// describePattern gives s a term for each constant element and one for the length,
// or one for the whole of a constant pattern. It reports whether the pattern is sound.
//
//telos:busy
func describePattern(s *database.Search, pattern Value) bool {
	const longest = 1<<24 - 1 // what a term's argument holds
	w, n, constant := message.NewWriter(), uint32(0), true
	head := w.Begin(boundary.TagList, 0)
	for ; pattern.IsPair(); pattern, n = pattern.Cdr(), n+1 {
		element, start := pattern.Car(), w.Size()
		switch {
		case n&object.LongList == object.LongList && object.Circles(int(n), pattern):
			return false
		case isPatternVariable(element):
			constant, s.Inexact = false, s.Inexact || len(object.SymbolOf(element).Name) > 1
		case WriteValue(w, element) != "":
			return false
		case n >= longest || element.IsPair() && !isConstantPattern(element):
			constant, s.Inexact = false, true
		case s.Admit():
			s.Add(boundary.TermElement, n, guest.RefOf(w.Data()), abi.HeaderSize+start, w.Size()-start)
		}
	}
	switch {
	case pattern != Nil || n == 0 || n >= longest:
		s.Inexact = true
		return isPatternVariable(pattern) || n > 0 && WriteValue(w, pattern) == ""
	case constant:
		w.SetCount(head, boundary.TagList, n)
		s.Reset()
		s.Add(boundary.TermEqual, 0, guest.RefOf(w.Data()), abi.HeaderSize, w.Size())
	default:
		s.Add(boundary.TermLength, n, 0, 0, 0)
	}
	return true
}

func (f *factSearch) matches(candidate Value) bool {
	f.bindings = Nil
	return !f.search.Inexact || f.match(f.pattern, candidate)
}

func (f *factSearch) match(pattern, datum Value) bool {
	for ; pattern.IsPair(); pattern, datum = pattern.Cdr(), datum.Cdr() {
		if !datum.IsPair() || !f.match(pattern.Car(), datum.Car()) {
			return false
		}
	}
	switch {
	case pattern == datum && !isPatternVariable(pattern):
		return true
	case !object.IsSymbol(pattern):
		return data.Equal(pattern, datum)
	case !isPatternVariable(pattern): // the database knows a symbol only by its name
		return object.IsSymbol(datum) && object.SymbolOf(pattern).Name == object.SymbolOf(datum).Name
	case len(object.SymbolOf(pattern).Name) == 1:
		return true
	}
	for l := f.bindings; l.IsPair(); l = l.Cdr() {
		if guest.Charge(1); l.Car().Car() == pattern {
			return data.Equal(l.Car().Cdr(), datum)
		}
	}
	f.bindings = guest.Cons(guest.Cons(pattern, datum), f.bindings)
	return true
}

// PatternVariables lists the named variables of a pattern, each once.
//
//telos:builtin %PATTERN-VARIABLES
func PatternVariables(pattern Value) Value {
	f, names := &factSearch{bindings: Nil}, Nil
	if messageOf(pattern) != nil {
		f.match(pattern, pattern)
	}
	for l := f.bindings; l.IsPair(); l = l.Cdr() {
		names = guest.Cons(l.Car().Car(), names)
	}
	return names
}
