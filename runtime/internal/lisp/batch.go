package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/system"
)

// A Batch is functions that were compiled together, and call each other directly.
// When something that it relies on changes, its functions go back to the
// interpreter. Its frames are then promoted, and by that know to call through
// cells and to trust no cache.
type Batch struct {
	staleAt uint32
	members Value
}

// A dependent is a batch that relies on a symbol.
type dependent struct {
	batch  *Batch
	reason uint8
	next   *dependent
}

// What a batch relies on.
const (
	callsDirectly = iota // the symbol's definition
	bindsLocally         // that the symbol is not special
)

// When a function is compiled, and with what. Sizes are in nodes.
const (
	callsToCompile  = 200
	libraryCalls    = 5000 // a macro's helpers are called often by a program that is merely long
	maxCompilations = 12   // the calls needed double with each
	maxFunctionSize = 6000 // the time that an engine takes over one function grows faster than its size
	maxBatchSize    = 8000
	maxSpareSize    = 80 // a compiled function this small is compiled again with a new caller
)

var (
	// tableEnd is where the next batch's table entries start.
	tableEnd   uint32
	canCompile bool
	eager      bool // compile every function at its first call
)

// warm lists the functions that are half way to being compiled. They join the next
// batch, since one batch costs far less than many.
var warm = Nil

// busy counts a call by the interpreter, and reports whether f is worth compiling.
func (f *Function) busy() bool {
	if !canCompile || stepping || uninterruptible || f.compilations == maxCompilations || f.size > maxFunctionSize {
		return false
	}
	if f.calls++; f.calls == callsToCompile/2 && f.compilations == 0 && f.is(lispcode.Kept) && !f.is(lispcode.Inner) {
		warm = guest.Cons(guest.Box(f), warm)
	}
	if f.is(lispcode.Library) {
		return f.calls > libraryCalls<<f.compilations && !buildingLibrary
	}
	return f.calls > callsToCompile<<f.compilations || f.is(lispcode.Kept) && (eager || f.is(lispcode.Loops))
}

// A gathering is a batch in the making.
type gathering struct {
	batch       *Batch
	last        Value // of the batch's members
	count, size int32
	room        int32 // it takes no more callees once its size is past this
	library     bool  // its functions are the library's; otherwise only those borrowed are
}

func newGathering() *gathering { return &gathering{batch: &Batch{members: Nil}, room: maxBatchSize} }

func (g *gathering) add(f *Function) {
	g.count++
	g.size += f.size
	f.member = g.count
	pair := list1(guest.Box(f))
	if g.batch.members == Nil {
		g.batch.members = pair
	} else {
		g.last.SetCdr(pair)
	}
	g.last = pair
}

// compileFrom compiles f with the functions that it may call, or with fewer if the
// host has no room for so many, and reports whether it did.
func compileFrom(f *Function) bool {
	for room := int32(maxBatchSize); ; {
		g := newGathering()
		g.room = room
		g.add(f)
		for g.library = f.is(lispcode.Library); !g.library && warm.IsPair() && g.size < room/2; warm = warm.Cdr() {
			if other := guest.As[*Function](warm.Car()); other.batch == nil && other.body != nil && other.compilations == 0 {
				g.consider(other)
			}
		}
		if g.compile() {
			return true
		}
		if g.count == 1 || room < f.size {
			f.compilations = maxCompilations
			return false
		}
		room = min(room, g.size) / 4
	}
}

func (g *gathering) compile() bool {
	uninterruptible, compiling = true, g
	for list := g.batch.members; list.IsPair(); list = list.Cdr() {
		g.gather(guest.As[*Function](list.Car()).body)
	}
	holdIfStale()
	compiled := g.link(writeBatch(g))
	g.disband()
	uninterruptible = false
	return compiled
}

// compiling is the gathering under way, which an abandoned computation leaves behind.
var compiling *gathering

func (g *gathering) disband() {
	for list := g.batch.members; list.IsPair(); list = list.Cdr() {
		guest.As[*Function](list.Car()).member = 0
	}
	compiling = nil
}

// gather adds the functions that a row of nodes needs, and finds its special variables.
func (g *gathering) gather(n *Node) {
	for ; n != nil; n = n.next {
		switch n.kind {
		case lispcode.Free, lispcode.SetFree:
			guest.As[*Symbol](n.value).makeSpecial()
		case lispcode.Call:
			if s := guest.As[*Symbol](n.value); !s.volatile {
				g.consider(s.Fn)
			}
			g.considerNamed(n)
		case lispcode.Known:
			if g.library {
				g.consider(n.function)
			} else if n.function.is(lispcode.Mapping) && n.mayPassClosure() {
				g.borrow(n.function)
				g.considerNamed(n)
			}
		case lispcode.Closure:
			if n.function.member == 0 {
				g.add(n.function)
			}
			for v := n.function.firstBorrowed(); v != nil; v = v.next {
				if v.lender == nil {
					v.symbol.makeSpecial()
				}
			}
		}
		g.gather(n.first)
		g.gather(n.body)
	}
}

func (g *gathering) consider(f *Function) {
	if f.kind != kindLambda || f.member != 0 || f.is(lispcode.Library) != g.library {
		return
	}
	if g.size > g.room || f.batch != nil && (g.library || f.size > maxSpareSize) {
		return
	}
	if f.body == nil {
		expandFunction(f, !g.library)
	}
	if f.body != nil && f.size <= maxFunctionSize {
		g.add(f)
	}
}

func (n *Node) mayPassClosure() bool {
	for operand := n.first; operand != nil; operand = operand.next {
		if operand.kind == lispcode.Closure || operand != n.first && (operand.kind == lispcode.Local || operand.namedFunction() != nil) {
			return true
		}
	}
	return false
}

// namedFunction returns the user's function whose name n is, quoted or in a FUNCTION, or nil.
func (n *Node) namedFunction() *Function {
	if n.kind == lispcode.Builtin && n.function == funargFunction && n.first != nil {
		n = n.first
	}
	if n.kind == lispcode.Const && guest.Is[*Symbol](n.value) {
		if s := guest.As[*Symbol](n.value); !s.volatile && s.Fn != nil && s.Fn.kind == kindLambda && !s.Fn.is(lispcode.Library) {
			return s.Fn
		}
	}
	return nil
}

func (g *gathering) considerNamed(call *Node) {
	for operand := call.first; operand != nil; operand = operand.next {
		if f := operand.namedFunction(); f != nil {
			g.consider(f)
		}
	}
}

// borrow adds a mapping function to users' code, to be copied for the closures that it is given.
func (g *gathering) borrow(f *Function) {
	if f.member == 0 && f.batch != nil {
		if f.body == nil {
			f.unpack()
		}
		g.add(f)
	}
}

// link has the host compile the batch, and installs it.
func (g *gathering) link(w *batchWriter) bool {
	at, result := uint32(0), int64(boundary.Again)
	for result == boundary.Again {
		w.out.Send()
		at = heap.StaticTop()
		if result = guest.Host(boundary.OpCompile, int64(at), int64(tableEnd), 0, 0, 0); result == boundary.Again {
			system.Wait()
		}
	}
	if result == boundary.Refused {
		return false
	}
	answer := message.Receive()
	answer.Count()
	size := uint32(answer.Int())
	if heap.Static(size) != at {
		panic("lisp: a batch cannot be linked")
	}
	guest.Host(boundary.OpLink, 0, 0, 0, 0, 0)
	tableEnd = uint32(answer.Int())
	constants := uint32(answer.Int())
	g.batch.staleAt = uint32(answer.Int())
	for list := g.batch.members; list.IsPair(); list = list.Cdr() {
		f := guest.As[*Function](list.Car())
		entry, flags := uint32(answer.Int()), uint32(answer.Int())
		if f.batch == nil {
			f.Entry, f.batch = guest.Func[Entry](entry), g.batch
			f.flags |= flags
		}
	}
	for i, list := w.constantCount, w.constants; i > 0; i, list = i-1, list.Cdr() {
		if v := list.Car(); !guest.Is[*Scope](v) || !guest.As[*Scope](v).function.is(lispcode.Frameless) {
			guest.StoreValue(constants+uint32(i-1)*abi.SlotSize, v)
		}
	}
	return true
}

func (s *Symbol) dependOn(b *Batch, reason uint8) {
	for d := s.dependents; d != nil && d.batch == b; d = d.next {
		if d.reason == reason {
			return
		}
	}
	s.dependents = &dependent{batch: b, reason: reason, next: s.dependents}
}

// anyDiscarded says that the running frames must be held before one of them goes on.
var anyDiscarded bool

// discards counts the batches that have been discarded.
var discards uint32

func holdIfStale() {
	if anyDiscarded {
		anyDiscarded = false
		holdAll()
	}
}

// discardBatches discards those that rely on s for a reason. The caller then calls holdIfStale.
func (s *Symbol) discardBatches(reason uint8) {
	list := s.dependents
	for s.dependents = nil; list != nil; {
		d := list
		if list = d.next; d.reason == reason {
			d.batch.discard()
		} else if d.batch.members != Nil {
			d.next, s.dependents = s.dependents, d
		}
	}
}

func (b *Batch) discard() {
	if b.staleAt == 0 {
		return
	}
	guest.Store32(b.staleAt, 1)
	anyDiscarded = true
	discards++
	for ; b.members.IsPair(); b.members = b.members.Cdr() {
		if f := guest.As[*Function](b.members.Car()); f.batch == b {
			f.Entry, f.batch, f.calls, f.flags = interpret, nil, 0, f.flags&^lispcode.Quiet
			f.compilations = min(f.compilations+1, maxCompilations)
		}
	}
}
