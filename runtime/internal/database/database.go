// Package database is the guest's side of the host's database, as far as TELOS
// and Lisp share it: calls, queries and searches.
package database

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/system"
)

// Address returns where data starts, until the next spill.
func Address(data []byte) uint32 { return uint32(guest.RefOf(data)) + abi.HeaderSize }

// Span names the first n bytes of data to the host, until the next spill.
func Span(data []byte, n uint32) int64 { return int64(Address(data))<<32 | int64(n) }

// Problem says why the latest operation was Refused.
func Problem() string { return message.Receive().Text() }

// Answer takes the n bytes that the latest operation answered with.
func Answer(n int64) []byte {
	data := make([]byte, n)
	if n > 0 {
		guest.Host(boundary.OpReceive, int64(Address(data)), n, 0, 0, 0)
	}
	return data
}

// A Search is a query, first being written and then under way.
type Search struct {
	Owner   guest.Ref // the language's own
	Inexact bool      // a candidate may yet fail to match
	Taken   bool      // the last candidate did match
	terms   []byte
	used    uint32
	count   uint32 // of terms
	handle  *heap.Handle
}

const (
	termHeader = 8
	maxTerms   = 500 // so that the host soon has done with any one object
	searchSize = 512 // about what the host holds for a search
)

// spare saves the next search from allocating.
var spare *Search

// NewSearch returns a query that every object satisfies.
func NewSearch() *Search {
	if s := spare; s != nil {
		spare = nil
		return s
	}
	return &Search{terms: make([]byte, 88)}
}

// Recycle takes a search that nothing else refers to.
func (s *Search) Recycle() {
	if len(s.terms) < 4096 {
		s.Reset()
		spare = s
	}
}

// Reset removes every term.
func (s *Search) Reset() { s.Inexact, s.used, s.count, s.handle = false, 0, 0, nil }

// Terms returns the span of the query, or of none if s is nil.
func (s *Search) Terms() int64 {
	if s == nil {
		return 0
	}
	return Span(s.terms, s.used)
}

// reserve adds a term with a body of n bytes, and returns where that starts.
func (s *Search) reserve(kind, argument, n uint32) uint32 {
	size := termHeader + (n+7)&^7
	if size > uint32(len(s.terms))-s.used {
		s.grow(size)
	}
	guest.Store64(Address(s.terms)+s.used, uint64(n)<<32|uint64(kind|argument<<8))
	s.used += size
	return s.used - size + termHeader
}

//telos:noinline
func (s *Search) grow(size uint32) {
	terms := make([]byte, min(2*uint64(s.used)+uint64(size), 1<<31-1))
	copy(terms, s.terms)
	s.terms = terms
}

// Add adds a term whose body is the n bytes at an offset in an object.
//
//telos:busy
func (s *Search) Add(kind, argument uint32, object guest.Ref, offset, n uint32) {
	body := s.reserve(kind, argument, n)
	message.Copy(Address(s.terms)+body, uint32(object)+offset, n)
	guest.Charge(int64(n >> 5))
}

// Admit reports whether the query has room for one more term. If not, the guest
// must test that itself.
func (s *Search) Admit() bool {
	s.count++
	s.Inexact = s.Inexact || s.count > maxTerms
	return s.count <= maxTerms
}

// Begin adds a term whose body is the terms added until End, or returns 0 if Admit forbids it.
func (s *Search) Begin(kind, argument uint32) uint32 {
	if kind == boundary.TermWants {
		s.count = 0
	}
	if !s.Admit() {
		return 0
	}
	return s.reserve(kind, argument, 0)
}

// End takes what Begin returned.
func (s *Search) End(body uint32) { guest.Store32(Address(s.terms)+body-4, s.used-body) }

func (s *Search) ask(op int32, context int64, typ uint32, answer *message.Reader) int64 {
	for {
		if result := guest.Host(op, context, int64(typ), s.Terms(), 0, answer.Room()); result != boundary.Again {
			return result
		}
		system.Wait()
	}
}

// First returns the first candidate of a type, 0 or Refused.
func (s *Search) First(context int64, typ uint32) int64 {
	found := s.ask(boundary.OpFind, context, typ, nil)
	if found == boundary.TooLong {
		s.Start(context, typ)
		found = s.Next(context)
		s.Stop()
	}
	return found
}

// All gives r a list of all the candidates among the facts, unless they are too
// many, and reports whether it did.
func (s *Search) All(context int64, r *message.Reader) bool {
	n := s.ask(boundary.OpFindAll, context, boundary.FactType, r)
	r.Take(n)
	return n != boundary.TooLong
}

// Fact gives r the fact that an object is in a context.
func Fact(object, context int64, r *message.Reader) {
	for {
		if n := guest.Host(boundary.OpFetch, object, context, 0, boundary.FactType, r.Room()); n != boundary.Again {
			r.Take(n)
			return
		}
		system.Wait()
	}
}

// Start begins the search, and returns 0 or Refused.
func (s *Search) Start(context int64, typ uint32) int64 {
	handle := s.ask(boundary.OpSearch, context, typ, nil)
	if handle == boundary.Refused {
		return handle
	}
	s.handle, s.Taken = heap.NewHandle(uint32(handle), searchSize), false
	return 0
}

// Next returns the next candidate, 0 or Refused.
func (s *Search) Next(context int64) int64 {
	taken := int64(0)
	if s.Taken {
		taken = 1
	}
	s.Taken = !s.Inexact
	for {
		if found := system.Call(boundary.OpNext, int64(s.handle.ID), taken, context, 0, 0); found != boundary.TooLong {
			return found
		}
	}
}

// Stop frees what the host holds for a search that has not run out.
func (s *Search) Stop() { system.Call(boundary.OpEndSearch, int64(s.handle.ID), 0, 0, 0, 0) }

// Detach makes s, a copy of another Search, go on by itself.
func (s *Search) Detach() {
	terms := make([]byte, len(s.terms))
	copy(terms, s.terms)
	if s.terms = terms; s.handle != nil {
		handle := system.Call(boundary.OpCopySearch, int64(s.handle.ID), 0, 0, 0, 0)
		s.handle = heap.NewHandle(uint32(handle), searchSize)
	}
}
