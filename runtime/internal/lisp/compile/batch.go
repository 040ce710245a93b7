package compile

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/driver"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
	"github.com/telos/telos/runtime/internal/system"
)

var (
	// TableEnd is where the next batch's table entries start.
	TableEnd   uint32
	CanCompile bool
	Eager      bool // compile every function at its first call
)

// warm lists the functions that are half way to being compiled. They join the next
// batch, since one batch costs far less than many.
var warm = Nil

// CountCall counts a call by the interpreter, and reports whether f is worth compiling.
func CountCall(f *object.Function) bool {
	if !CanCompile || heap.Pinned || eval.Stepping || driver.Excused() || eval.Uninterruptible || f.Compilations == object.MaxCompilations || f.Size > object.MaxFunctionSize {
		return false
	}
	if f.Calls++; f.Calls == object.CallsToCompile/2 && f.Compilations == 0 && f.Is(lispcode.Kept) && !f.Is(lispcode.Inner) {
		warm = guest.Cons(guest.Box(f), warm)
	}
	if f.Is(lispcode.Library) {
		return f.Calls > object.LibraryCalls<<f.Compilations && !eval.BuildingLibrary
	}
	return f.Calls > object.CallsToCompile<<f.Compilations || f.Is(lispcode.Kept) && (Eager || f.Is(lispcode.Loops))
}

// A gathering is a batch in the making.
type gathering struct {
	Batch       *object.Batch
	last        Value // of the batch's members
	count, size int32
	room        int32 // it takes no more callees once its size is past this
	Library     bool  // its functions are the library's; otherwise only those borrowed are
}

func NewGathering() *gathering {
	return &gathering{Batch: &object.Batch{Members: Nil}, room: object.MaxBatchSize}
}

func (g *gathering) Add(f *object.Function) {
	g.count++
	g.size += f.Size
	f.Member = g.count
	pair := object.List1(guest.Box(f))
	if g.Batch.Members == Nil {
		g.Batch.Members = pair
	} else {
		g.last.SetCdr(pair)
	}
	g.last = pair
}

// CompileFrom compiles f with the functions that it may call, or with fewer if the
// host has no room for so many, and reports whether it did.
func CompileFrom(f *object.Function) bool {
	driver.Excuse(1<<40, false)
	compiled := compileFrom(f)
	driver.EndExcuse()
	return compiled
}

func compileFrom(f *object.Function) bool {
	for room := int32(object.MaxBatchSize); ; {
		g := NewGathering()
		g.room = room
		g.Add(f)
		for g.Library = f.Is(lispcode.Library); !g.Library && warm.IsPair() && g.size < room/2; warm = warm.Cdr() {
			if other := guest.As[*object.Function](warm.Car()); other.Batch == nil && other.Body != nil && other.Compilations == 0 {
				g.consider(other)
			}
		}
		if g.Compile() {
			return true
		}
		if g.count == 1 || room < f.Size {
			f.Compilations = object.MaxCompilations
			return false
		}
		room = min(room, g.size) / 4
	}
}

func (g *gathering) Compile() bool {
	eval.Uninterruptible, Compiling = true, g
	for list := g.Batch.Members; list.IsPair(); list = list.Cdr() {
		g.gather(guest.As[*object.Function](list.Car()).Body)
	}
	frames.PromoteIfStale()
	compiled := g.link(writeBatch(g))
	g.Disband()
	eval.Uninterruptible = false
	return compiled
}

// Compiling is the gathering under way, which an abandoned computation leaves behind.
var Compiling *gathering

func (g *gathering) Disband() {
	for list := g.Batch.Members; list.IsPair(); list = list.Cdr() {
		guest.As[*object.Function](list.Car()).Member = 0
	}
	Compiling = nil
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
			if g.Library {
				g.consider(n.Function)
			} else if n.Function.Is(lispcode.Mapping) && mayPassClosure(n) {
				g.borrow(n.Function)
				g.considerNamed(n)
			}
		case lispcode.Closure:
			if n.Function.Member == 0 {
				g.Add(n.Function)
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

func (g *gathering) consider(f *object.Function) {
	if f.Kind != object.KindLambda || f.Member != 0 || f.Is(lispcode.Library) != g.Library {
		return
	}
	if g.size > g.room || f.Batch != nil && (g.Library || f.Size > object.MaxSpareSize) {
		return
	}
	if f.Body == nil && g.Library {
		Unpack(f)
	}
	if f.Body != nil && f.Size <= object.MaxFunctionSize {
		g.Add(f)
	}
}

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
		g.Add(f)
	}
}

// link has the host compile the batch, and installs it.
func (g *gathering) link(w *batchWriter) bool {
	at, result := uint32(0), int64(boundary.Again)
	for result == boundary.Again {
		w.out.Send()
		at = heap.StaticTop()
		if result = guest.Host(boundary.OpCompile, int64(at), int64(TableEnd), 0, 0, 0); result == boundary.Again {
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
	TableEnd = uint32(answer.Int())
	constants := uint32(answer.Int())
	g.Batch.StaleAt = uint32(answer.Int())
	for list := g.Batch.Members; list.IsPair(); list = list.Cdr() {
		f := guest.As[*object.Function](list.Car())
		entry, flags := uint32(answer.Int()), uint32(answer.Int())
		if f.Batch == nil {
			f.Entry, f.Batch = guest.Func[object.Entry](entry), g.Batch
			f.Flags |= flags
		}
	}
	for i, list := w.constantCount, w.constants; i > 0; i, list = i-1, list.Cdr() {
		if v := list.Car(); !guest.Is[*object.Scope](v) || !guest.As[*object.Scope](v).Function.Is(lispcode.Frameless) {
			guest.StoreValue(constants+uint32(i-1)*abi.SlotSize, v)
		}
	}
	return true
}
