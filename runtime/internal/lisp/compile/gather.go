package compile

import (
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/stack"
)

// A gathering is a batch in the making.
type gathering struct {
	batch       *object.Batch
	last        Value // pair of the batch's members
	searched    Value // the last pair whose function's callees have been added
	count, size int32
	room        int32 // it takes no more functions once its size is past this
	library     bool  // its functions are the library's; otherwise only those borrowed are
}

const (
	// A batch larger than this takes no function that has never been called.
	maxHopefulSize = 1000
	// maxFramesSearched bounds the search for the loops that are running.
	maxFramesSearched = 400
	// Each refusal leaves a function's next batch a quarter of the room. After so many it stays interpreted.
	maxRefusals = 6
)

// gatheringNow is the gathering under way, whose functions have their Member set.
var gatheringNow *gathering

func newGathering(library bool, room int32) *gathering {
	gatheringNow = &gathering{batch: &object.Batch{Members: Nil}, searched: Nil, room: room, library: library}
	return gatheringNow
}

// gatherAround makes a batch of f, the loops from which it was called, the
// functions that are warm, and what all of those may call.
func gatherAround(f *object.Function, room int32) *gathering {
	g := newGathering(f.Is(lispcode.Library), room>>(2*f.Refusals))
	g.add(f)
	g.addCallees()
	if !g.library {
		g.addRunningLoops()
		g.addWarm()
		g.addCallees()
	}
	return g
}

func (g *gathering) add(f *object.Function) {
	g.count++
	g.size += f.Size
	f.Member = g.count
	pair := object.List1(guest.Box(f))
	if g.batch.Members == Nil {
		g.batch.Members = pair
	} else {
		g.last.SetCdr(pair)
	}
	g.last = pair
}

func (g *gathering) addCallees() {
	for g.searched != g.last {
		if g.searched == Nil {
			g.searched = g.batch.Members
		} else {
			g.searched = g.searched.Cdr()
		}
		g.gather(guest.As[*object.Function](g.searched.Car()).Body)
	}
}

func (g *gathering) addRunningLoops() {
	guest.Spill()
	for frame, n := stack.Caller, 0; frame != 0 && n < maxFramesSearched; frame, n = frame.Link(), n+1 {
		if f := frames.FunctionOf(frame); f != nil && f.Batch == nil && f.Is(lispcode.Loops) {
			g.consider(f)
		}
	}
}

func (g *gathering) addWarm() {
	for i := 0; warm != nil && i < len(warm) && g.size < g.room/2; i++ {
		if f := warm[i]; f != nil {
			warm[i], f.Warm = nil, false
			if f.Batch == nil && f.Compilations == 0 {
				g.consider(f)
			}
		}
	}
}

func (g *gathering) disband() {
	for list := g.batch.Members; list.IsPair(); list = list.Cdr() {
		guest.As[*object.Function](list.Car()).Member = 0
	}
	gatheringNow = nil
}

// gather adds the functions that a row of nodes needs, and finds its special variables.
func (g *gathering) gather(n *object.Node) {
	for ; n != nil; n = n.Next {
		switch n.Kind {
		case lispcode.Free, lispcode.SetFree:
			frames.MakeSpecial(guest.As[*object.Symbol](n.Value))
		case lispcode.Call:
			if s := guest.As[*object.Symbol](n.Value); !s.Volatile {
				g.consider(s.Fn)
			}
			g.considerNamed(n)
		case lispcode.Known:
			if g.library {
				g.consider(n.Function)
			} else if n.Function.Is(lispcode.Mapping) && mayPassClosure(n) {
				g.borrow(n.Function)
				g.considerNamed(n)
			}
		case lispcode.Closure:
			if n.Function.Member == 0 {
				g.add(n.Function)
			}
			for v := eval.FirstBorrowed(n.Function); v != nil; v = v.Next {
				if v.Lender == nil {
					frames.MakeSpecial(v.Symbol)
				}
			}
		}
		g.gather(n.First)
		g.gather(n.Body)
	}
}

// consider adds f if there is room, and it has a tree. It expands nothing, since a
// program could tell when that happened.
func (g *gathering) consider(f *object.Function) {
	if f.Kind != object.KindLambda || f.Member != 0 || f.Is(lispcode.Library) != g.library {
		return
	}
	if g.size > g.room || f.Batch != nil && (g.library || f.Size > object.MaxSpareSize) {
		return
	}
	if f.Turns == 0 && f.Batch == nil && g.size > maxHopefulSize && !forTests() || f.Compilations == object.MaxCompilations {
		return
	}
	if f.Body == nil && g.library {
		Unpack(f)
	}
	if f.Body != nil && f.Size <= object.MaxFunctionSize {
		g.add(f)
	}
}

// mayPassClosure reports whether a call has an operand that the compiler may know as a function.
func mayPassClosure(n *object.Node) bool {
	for operand := n.First; operand != nil; operand = operand.Next {
		if operand.Kind == lispcode.Closure || operand != n.First && (operand.Kind == lispcode.Local || namedFunction(operand) != nil) {
			return true
		}
	}
	return false
}

// namedFunction returns the user's function whose name n is, quoted or in a FUNCTION, or nil.
func namedFunction(n *object.Node) *object.Function {
	if n.Kind == lispcode.Builtin && n.Function == eval.FunargFunction && n.First != nil {
		n = n.First
	}
	if n.Kind == lispcode.Const && guest.Is[*object.Symbol](n.Value) {
		if s := guest.As[*object.Symbol](n.Value); !s.Volatile && s.Fn != nil && s.Fn.Kind == object.KindLambda && !s.Fn.Is(lispcode.Library) {
			return s.Fn
		}
	}
	return nil
}

func (g *gathering) considerNamed(call *object.Node) {
	for operand := call.First; operand != nil; operand = operand.Next {
		if f := namedFunction(operand); f != nil {
			g.consider(f)
		}
	}
}

// borrow adds a mapping function to users' code, to be copied for the closures that it is given.
func (g *gathering) borrow(f *object.Function) {
	if f.Member == 0 && f.Batch != nil {
		if f.Body == nil {
			Unpack(f)
		}
		g.add(f)
	}
}
