package frames

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/runtime/internal/control"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

const (
	searchesToSpecial = 32
	shortSearch       = 16 // frames, which the fuel of the code that asks pays for
)

// MakeSpecial has each later binding of s announced, so that a free use need not search.
// That discards code which binds s in silence, so PromoteIfStale or PromoteChain must follow.
func MakeSpecial(s *object.Symbol) {
	if !s.Special {
		s.Special = true
		DiscardBatches(s, object.BindsLocally)
	}
}

// Binding returns the cell that s now names.
func Binding(s *object.Symbol) *object.Cell {
	if s.Cell != object.Miss {
		return s.Cell
	}
	return search(s)
}

//telos:noinline
func search(s *object.Symbol) *object.Cell {
	if s.Searches++; s.Searches == searchesToSpecial {
		MakeSpecial(s)
	}
	guest.Spill()
	return SearchFrom(s, stack.Caller)
}

// SearchFrom returns the cell that s names at a spilled frame, and caches it if s is special.
func SearchFrom(s *object.Symbol, f stack.Frame) *object.Cell {
	PromoteChain(f)
	c := FindBinding(f, s)
	if s.Special {
		s.Cache(c)
	}
	return c
}

// FindBinding searches the access chain from a frame that has been promoted.
func FindBinding(from stack.Frame, s *object.Symbol) *object.Cell {
	found, passed := s.Top, int64(0)
	if !s.Bound {
		return found
	}
	for f := from; f != 0; f = AccessLink(f) {
		if c := bindingIn(f, s); c != nil {
			found = c
			break
		}
		passed++
	}
	if passed > shortSearch {
		driver.Overhead(2 * passed)
	}
	// The answer is left at distances that double, so the next search is short
	// even if the nearest frames have returned by then.
	f, due := from, int64(8)
	for i := range passed {
		if i >= due && IsBase(f) {
			RootOf(f).remember(s, found)
			due *= 2
		}
		f = AccessLink(f)
	}
	return found
}

// bindingIn returns the cell for s that f binds, or that an earlier search left with it; or nil.
func bindingIn(f stack.Frame, s *object.Symbol) *object.Cell {
	mark := f.Mark()
	if guest.Is[*control.Guard](mark) {
		return generatorBinding(guest.As[*control.Guard](mark), s)
	}
	if !guest.Is[*Basic](mark) {
		return nil
	}
	for b := guest.As[*Basic](mark); ; b = b.Parent {
		if v := b.Scope.Find(s); v != nil && v.Visible() {
			b.Found = true
			if !guest.Is[*object.Cell](b.Slots[v.Index]) {
				WriteOwnersBack()
			}
			return b.Cell(v.Index)
		}
		if b.Parent == nil {
			return b.recall(s)
		}
		if !IsCompiled(f) {
			return nil // each of the interpreter's scopes has a frame of its own
		}
	}
}

// Lookup returns the value of the variable named by a symbol, or Unbound.
func Lookup(symbol Value) Value { return Binding(object.SymbolOf(symbol)).Value }
