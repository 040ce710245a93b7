package telos

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/database"
)

// The compiler writes, for each type, the routines that describe a pattern in a
// query and that test the candidates. These are their steps.

// NewSearch returns an empty query, which a Clone of this process will copy.
func NewSearch() *database.Search {
	s := database.NewSearch()
	s.Owner = guest.RefOf(control.Current)
	return s
}

// WantEqual asks that the component equal the t at a place.
func WantEqual(s *database.Search, t *Type, object guest.Ref, offset uint32) {
	s.Add(boundary.TermEqual, 0, object, offset, t.Size)
}

// WantString asks that the component be a String that equals value.
func WantString(s *database.Search, value string) {
	s.Add(boundary.TermEqual, 0, guest.RefOf(value), abi.HeaderSize, uint32(len(value)))
}

// WantBound adds a TermAtLeast or a TermAtMost for the t at a place.
func WantBound(s *database.Search, kind uint32, t *Type, object guest.Ref, offset uint32) {
	if t.Kind == KindString {
		value := stringAt(object, offset)
		s.Add(kind, 0, guest.RefOf(value), abi.HeaderSize, uint32(len(value)))
	} else {
		s.Add(kind, 0, object, offset, t.Size)
	}
}

// WantValue adds a TermWithin or TermOffered for the t at a place.
func WantValue(s *database.Search, kind uint32, t *Type, object guest.Ref, offset uint32) {
	if s.Admit() {
		encode(t, object, offset)
		s.Add(kind, 0, guest.RefOf(outgoing), abi.HeaderSize, outgoingSize)
	}
}

// SetInexact says that the host cannot tell by itself what matches.
func SetInexact(s *database.Search) { s.Inexact = true }

// IsExact reports whether every candidate matches.
func IsExact(s *database.Search) bool { return !s.Inexact }

// FirstCandidate returns the first candidate of type t in the current context.
func FirstCandidate(s *database.Search, t *Type) int64 {
	return checked(s.First(CurrentContext(), t.Stored))
}

// StartSearch begins to look for objects of type t in the current context.
func StartSearch(s *database.Search, t *Type) { checked(s.Start(CurrentContext(), t.Stored)) }

// NextCandidate returns the next candidate, or 0.
func NextCandidate(s *database.Search) int64 { return checked(s.Next(CurrentContext())) }

// locked is set in Context while a search runs a matchroutine, so that whatever
// restores the context unlocks the database too.
const locked = -1 << 63

// Lock forbids changes to the database until Unlock, which takes its result.
func Lock() int64 {
	outer := control.Context
	control.Context |= locked
	return outer
}

// Unlock ends a Lock, and notes whether the candidate matched.
func Unlock(s *database.Search, outer int64, matched bool) bool {
	control.Context, s.Taken = outer, matched
	return matched
}

func mayChange() {
	if control.Context < 0 {
		Raise("the database is locked while a search runs a matchroutine")
	}
}

// CheckPattern returns a pattern that is to be part of another.
func CheckPattern(pattern guest.Ref) guest.Ref {
	if pattern == 0 {
		Raise("the pattern is Nil")
	}
	return pattern
}
