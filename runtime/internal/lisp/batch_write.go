package lisp

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/message"
)

// A batchWriter writes a batch as package lispcode describes it, and notes on
// each symbol what the batch will take for granted.
type batchWriter struct {
	out           *message.Writer
	batch         *Batch
	constants     Value // latest first
	constantCount int32
}

func writeBatch(g *gathering) *batchWriter {
	w := &batchWriter{out: message.NewWriter(), batch: g.batch, constants: Nil}
	nilSymbol.dependOn(w.batch, callsDirectly)
	w.list(g.count)
	for list := g.batch.members; list.IsPair(); list = list.Cdr() {
		w.function(guest.As[*Function](list.Car()))
	}
	return w
}

func (w *batchWriter) list(n int32) { w.out.Begin(boundary.TagList, uint32(n)) }

func (w *batchWriter) number(n int32) { w.out.Int(int64(n)) }

func (w *batchWriter) value(v Value) {
	if !v.IsPointer() || v.Address() < heap.StaticTop() {
		w.out.Int(int64(v))
		return
	}
	// A symbol that is used again keeps its index, which is how the compiler knows it.
	i := w.constantCount - 1
	if guest.Is[*Symbol](v) {
		for list := w.constants; i >= 0 && list.Car() != v; list = list.Cdr() {
			i--
		}
	} else {
		i = -1
	}
	if i < 0 {
		i, w.constants = w.constantCount, guest.Cons(v, w.constants)
		w.constantCount++
	}
	w.out.Word(boundary.TagOpaque, int64(i))
}

func (w *batchWriter) function(f *Function) {
	flags, file := f.flags, ""
	if f.batch != nil {
		flags |= lispcode.Spare
	}
	flags |= hints
	if f.is(lispcode.Library) { // its callers keep to this code even when the batch is discarded
		flags = flags&^lispcode.Floats | lispcode.Versioned | lispcode.FromZero | lispcode.FromOne
	} else if f.source != nil {
		file = f.source.Name
	}
	w.list(7)
	w.out.Int(int64(flags))
	if f.is(lispcode.Library) {
		w.out.Text(boundary.TagString, SymbolOf(f.name).Name)
	} else {
		w.out.Text(boundary.TagString, f.frameName())
	}
	w.out.Text(boundary.TagString, file)
	w.out.Int(int64(f.position))
	w.number(f.required)
	w.scope(f.scope)
	w.node(f.body)
}

func (w *batchWriter) scope(s *Scope) {
	w.list(1 + s.count)
	w.value(guest.Box(s))
	for v := s.first; v != nil; v = v.next {
		flags := v.flags
		if v.visible() && v.symbol.special {
			flags |= lispcode.Special
		} else if v.visible() {
			v.symbol.dependOn(w.batch, bindsLocally)
		}
		w.list(2)
		w.out.Int(int64(flags))
		if flags&(lispcode.Special|lispcode.Captured|lispcode.Borrowed) != 0 {
			w.value(guest.Box(v.symbol))
		} else {
			w.number(0)
		}
	}
}

func (w *batchWriter) variable(v *Variable) {
	w.number(v.scope.Depth)
	w.number(v.index)
}

func (w *batchWriter) node(n *Node) {
	if n.kind == lispcode.If && n.late {
		s := guest.As[*Symbol](n.value)
		if s.dependOn(w.batch, callsDirectly); s.Fn.kind != kindUndefined && s.Fn.evaluatesArguments() {
			n = n.first.next
		}
	}
	place := w.out.Begin(boundary.TagList, 0)
	w.number(int32(n.kind))
	w.out.Int(int64(n.position))
	count := 2 + w.operands(n)
	for operand := n.first; operand != nil; operand = operand.next {
		w.node(operand)
		count++
	}
	for statement := n.body; statement != nil; statement = statement.next {
		w.node(statement)
		count++
	}
	w.out.SetCount(place, boundary.TagList, uint32(count))
}

// operands writes those that are not nodes, and counts them.
func (w *batchWriter) operands(n *Node) int32 {
	switch n.kind {
	case lispcode.Const:
		if f := n.namedFunction(); f != nil && f.member != 0 {
			w.callee(guest.As[*Symbol](n.value))
			return 2
		}
		w.value(n.value)
	case lispcode.Free, lispcode.SetFree:
		w.value(n.value)
	case lispcode.Local, lispcode.SetLocal:
		w.variable(n.variable)
		return 2
	case lispcode.Let, lispcode.Prog:
		w.scope(n.scope)
	case lispcode.Label:
		w.number(n.index)
		if n.exposed {
			w.number(1)
		} else {
			w.number(0)
		}
		return 2
	case lispcode.Go:
		w.number(guest.As[*Transfer](n.value).Depth)
		w.number(guest.As[*Transfer](n.value).Label)
		return 2
	case lispcode.Return:
		w.number(n.scope.Depth)
	case lispcode.Builtin:
		w.number(n.function.number)
		w.out.Int(int64(guest.IndexOf(n.function.Entry)))
		return 2
	case lispcode.Call:
		w.callee(guest.As[*Symbol](n.value))
		return 2
	case lispcode.Known:
		w.known(n.function)
		return 4
	case lispcode.Closure:
		return w.closure(n.function)
	default:
		return 0
	}
	return 1
}

func (w *batchWriter) callee(s *Symbol) {
	w.value(guest.Box(s))
	if s.volatile || s.Fn.member == 0 {
		w.number(-1)
		return
	}
	s.dependOn(w.batch, callsDirectly)
	w.number(s.Fn.member - 1)
}

func (w *batchWriter) known(f *Function) {
	w.out.Int(int64(f.flags))
	w.value(guest.Box(f))
	if f.kind == kindLambda && f.batch == nil {
		w.number(0)
	} else {
		w.out.Int(int64(guest.IndexOf(f.Entry)))
	}
	w.number(f.member - 1)
}

func (w *batchWriter) closure(f *Function) int32 {
	w.value(guest.Box(f))
	w.number(f.member - 1)
	count := int32(2)
	for v := f.firstBorrowed(); v != nil; v = v.next {
		if count++; v.lender == nil {
			w.list(1)
			w.value(guest.Box(v.symbol))
		} else {
			w.list(2)
			w.variable(v.lender)
		}
	}
	return count
}
