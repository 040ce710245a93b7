package compile

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
)

// A batchWriter writes a batch as package lispcode describes it, and notes on
// each symbol what the batch will take for granted.
type batchWriter struct {
	out     *message.Writer
	offer   *offer
	current *object.Function // being written
}

// write makes the message for o's members, of which there are so many.
func (o *offer) write(count int32) *message.Writer {
	w := &batchWriter{out: message.NewWriter(), offer: o}
	object.NilSymbol.DependOn(o.batch, object.CallsDirectly)
	w.list(count)
	for list := o.members; list.IsPair(); list = list.Cdr() {
		w.function(guest.As[*object.Function](list.Car()))
	}
	return w.out
}

func (w *batchWriter) list(n int32) { w.out.Begin(boundary.TagList, uint32(n)) }

func (w *batchWriter) number(n int32) { w.out.Int(int64(n)) }

func (w *batchWriter) value(v Value) {
	if !v.IsPointer() || v.Address() < heap.StaticTop() {
		w.out.Int(int64(v))
		return
	}
	// The compiler knows a symbol by its index, so one that is used again must keep
	// that. Of other values only the latest are searched: it spares a record's type from being checked twice.
	const latest = 200
	i, searched := w.offer.constantCount-1, 0
	for list := w.offer.constants; i >= 0 && list.Car() != v; list = list.Cdr() {
		i--
		if searched++; searched > latest && !guest.Is[*object.Symbol](v) {
			i = -1
		}
	}
	if i < 0 {
		i, w.offer.constants = w.offer.constantCount, guest.Cons(v, w.offer.constants)
		w.offer.constantCount++
	}
	w.out.Word(boundary.TagOpaque, int64(i))
}

func (w *batchWriter) function(f *object.Function) {
	flags, file := f.Flags, ""
	if w.current = f; f.Batch != nil {
		flags |= lispcode.Spare
	}
	flags |= eval.Hints
	// Callers go on using the library's code even if its batch is discarded, so it must allow for everything.
	if f.Is(lispcode.Library) {
		flags = flags&^lispcode.Floats | lispcode.Versioned | lispcode.FromZero | lispcode.FromOne
	} else if f.Source != nil {
		file = f.Source.Name
	}
	w.list(7)
	w.out.Int(int64(flags))
	if f.Is(lispcode.Library) {
		w.out.Text(boundary.TagString, object.SymbolOf(f.Name).Name)
	} else {
		w.out.Text(boundary.TagString, eval.FrameName(f))
	}
	w.out.Text(boundary.TagString, file)
	w.out.Int(int64(f.Position))
	w.number(f.Required)
	w.scope(f.Scope)
	w.node(f.Body)
}

func (w *batchWriter) scope(s *object.Scope) {
	w.list(1 + s.Count)
	w.value(guest.Box(s))
	for v := s.First; v != nil; v = v.Next {
		flags := v.Flags
		if v.Visible() && v.Symbol.Special {
			flags |= lispcode.Special
		} else if v.Visible() {
			v.Symbol.DependOn(w.offer.batch, object.BindsLocally)
		}
		w.list(2)
		w.out.Int(int64(flags))
		if flags&(lispcode.Special|lispcode.Captured|lispcode.Borrowed) != 0 {
			w.value(guest.Box(v.Symbol))
		} else {
			w.number(0)
		}
	}
}

func (w *batchWriter) variable(v *object.Variable) {
	w.number(v.Scope.Depth)
	w.number(v.Index)
}

func (w *batchWriter) node(n *object.Node) {
	if n.Kind == lispcode.If && n.Late {
		s := guest.As[*object.Symbol](n.Value)
		if s.DependOn(w.offer.batch, object.CallsDirectly); s.Fn.Kind != object.KindUndefined && s.Fn.EvaluatesArguments() {
			n = n.First.Next
		}
	}
	place := w.out.Begin(boundary.TagList, 0)
	w.number(int32(n.Kind) | (1+w.handover(n))<<lispcode.HandoverShift)
	w.out.Int(int64(n.Position))
	count := 2 + w.operands(n)
	for operand := n.First; operand != nil; operand = operand.Next {
		w.node(operand)
		count++
	}
	for statement := n.Body; statement != nil; statement = statement.Next {
		w.node(statement)
		count++
	}
	w.out.SetCount(place, boundary.TagList, uint32(count))
}

// operands writes those of n's operands that are not nodes, and counts them.
func (w *batchWriter) operands(n *object.Node) int32 {
	switch n.Kind {
	case lispcode.Const:
		if f := namedFunction(n); f != nil && f.Member != 0 {
			w.callee(guest.As[*object.Symbol](n.Value))
			return 2
		}
		w.value(n.Value)
	case lispcode.Free, lispcode.SetFree:
		w.value(n.Value)
	case lispcode.Local, lispcode.SetLocal:
		w.variable(n.Variable)
		return 2
	case lispcode.Let, lispcode.Prog:
		w.scope(n.Scope)
	case lispcode.Label:
		w.number(n.Index)
		if n.Exposed {
			w.number(1)
		} else {
			w.number(0)
		}
		return 2
	case lispcode.Go:
		w.number(guest.As[*object.Transfer](n.Value).Depth)
		w.number(guest.As[*object.Transfer](n.Value).Label)
		return 2
	case lispcode.Charge:
		w.number(n.Index)
	case lispcode.Return:
		w.number(n.Scope.Depth)
	case lispcode.Builtin:
		w.number(n.Function.Number)
		w.out.Int(int64(guest.IndexOf(n.Function.Entry)))
		seen := eval.SeenOf(w.current, n)
		if w.number(int32(seen)); seen == 0 {
			return 3
		}
		w.value(guest.Box(n))
		return 4
	case lispcode.Call:
		w.callee(guest.As[*object.Symbol](n.Value))
		return 2
	case lispcode.Known:
		w.known(n.Function)
		return 4
	case lispcode.Closure:
		return w.closure(n.Function)
	default:
		return 0
	}
	return 1
}

// handover numbers a node at which the interpreter may hand over to this batch, and gives -1 for any other.
func (w *batchWriter) handover(n *object.Node) int32 {
	if w.current.Batch != nil || eval.BuildingLibrary || !n.IsCall() && (n.Kind != lispcode.Go || guest.As[*object.Transfer](n.Value).From == nil) {
		return -1
	}
	w.offer.handovers = guest.Cons(guest.Box(n), w.offer.handovers)
	w.offer.handoverCount++
	return w.offer.handoverCount - 1
}

func (w *batchWriter) callee(s *object.Symbol) {
	w.value(guest.Box(s))
	if s.Volatile || s.Fn.Member == 0 {
		w.number(-1)
		return
	}
	s.DependOn(w.offer.batch, object.CallsDirectly)
	w.number(s.Fn.Member - 1)
}

func (w *batchWriter) known(f *object.Function) {
	w.out.Int(int64(f.Flags))
	w.value(guest.Box(f))
	if f.Kind == object.KindLambda && f.Batch == nil {
		w.number(0)
	} else {
		w.out.Int(int64(guest.IndexOf(f.Entry)))
	}
	w.number(f.Member - 1)
}

func (w *batchWriter) closure(f *object.Function) int32 {
	w.value(guest.Box(f))
	w.number(f.Member - 1)
	count := int32(2)
	for v := eval.FirstBorrowed(f); v != nil; v = v.Next {
		if count++; v.Lender == nil {
			w.list(1)
			w.value(guest.Box(v.Symbol))
		} else {
			w.list(2)
			w.variable(v.Lender)
		}
	}
	return count
}
