package compile

import (
	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/lispcode"
	"github.com/telos/telos/runtime/internal/heap"
	"github.com/telos/telos/runtime/internal/lisp/eval"
	"github.com/telos/telos/runtime/internal/lisp/frames"
	"github.com/telos/telos/runtime/internal/lisp/object"
	"github.com/telos/telos/runtime/internal/message"
)

// An offer is a batch that the host has been sent, and that is not yet linked.
// If something that it relies on changes meanwhile, its batch loses its members.
type offer struct {
	batch         *object.Batch
	members       Value
	constants     Value // the latest first
	constantCount int32
	handovers     Value // the nodes at which the interpreter may hand over, the latest first
	handoverCount int32
	at            uint32 // where its static data must lie
	work          int64  // that its functions have done
	underWay      bool   // the host is compiling it
}

// pending is the one offer, or nil.
var pending *offer

var (
	// TableEnd is where the next batch's table entries start.
	TableEnd uint32
	// staticSlack is left below a batch's data, for the symbols of source that is
	// read while it waits. It grows each time that it proves too little.
	staticSlack uint32
)

// offerFrom offers f with the functions around it, or with fewer if the host has no room for so many.
func offerFrom(f *object.Function) {
	for room := int32(object.MaxBatchSize); ; {
		g := gatherAround(f, room)
		turnsOwed += turnsPerGatheredNode * g.size
		if g.offer() {
			return
		}
		if g.count == 1 || room < f.Size {
			f.Compilations = object.MaxCompilations
			return
		}
		room = min(room, g.size) / 4
	}
}

// offer sends the batch, and reports whether the host has taken it.
func (g *gathering) offer() bool {
	withdraw()
	frames.PromoteIfStale()
	o := &offer{batch: g.batch, members: g.batch.Members, constants: Nil, handovers: Nil}
	out := o.write(g.count)
	g.disband()
	for list := o.members; list.IsPair(); list = list.Cdr() {
		if f := guest.As[*object.Function](list.Car()); f.Batch == nil {
			f.Offered = true
			o.work += work(f, f.Turns)
		}
	}
	pending, o.at = o, heap.StaticTop()+staticSlack
	out.Send()
	answer := guest.Host(boundary.OpOffer, int64(o.at), int64(TableEnd), o.work, 0, 0)
	if answer == boundary.Refused {
		withdraw()
		return false
	}
	o.heed(answer)
	return true
}

// report tells the host of f's latest turns, if f is in the batch, and asks for the code.
func (o *offer) report(f *object.Function) {
	overtaken := heap.StaticTop() > o.at
	if overtaken {
		staticSlack = 2*staticSlack + 1024
	}
	if overtaken || o.batch.Members == Nil {
		withdraw()
		return
	}
	more := int64(0)
	if f.Offered {
		more = work(f, turnsPerReport)
	}
	o.work += more
	o.heed(guest.Host(boundary.OpReport, more, 0, 0, 0, 0))
}

func (o *offer) heed(answer int64) {
	switch answer {
	case boundary.BatchUnearned:
	case boundary.BatchUnderWay:
		o.underWay = true
	case boundary.BatchLost:
		withdraw()
	case boundary.Refused:
		o.refused()
	default:
		if o.underWay = true; o.hasRoom(uint32(answer)) {
			o.link(uint32(answer))
		}
	}
}

// refused deals with a batch that proved too large, or that the compiler failed on.
// Its functions are offered again only when they are busier, and then with less company.
func (o *offer) refused() {
	for list := o.members; list.IsPair(); list = list.Cdr() {
		if f := guest.As[*object.Function](list.Car()); f.Offered {
			f.Refusals++
			if f.Refusals > maxRefusals || list == o.members && list.Cdr() == Nil {
				f.Compilations = object.MaxCompilations
			}
		}
	}
	withdraw()
}

// yieldsTo reports whether a busier function should be offered in o's place.
func (o *offer) yieldsTo(f *object.Function) bool {
	return !o.underWay && !f.Offered && work(f, f.Turns) > 2*o.work
}

func withdraw() {
	if pending == nil {
		return
	}
	for list := pending.members; list.IsPair(); list = list.Cdr() {
		guest.As[*object.Function](list.Car()).Offered = false
	}
	if pending.batch.StaleAt == 0 {
		pending.batch.Members = Nil
	}
	pending = nil
}

// hasRoom reports whether so many bytes of static data fit, or the batch has earned moving the heap for them.
func (o *offer) hasRoom(size uint32) bool {
	const bytesMovedPerTurn = 256
	return forTests() || heap.MovedFor(o.at-heap.StaticTop()+size) <= bytesMovedPerTurn*o.work
}

// link adds the batch's code to the machine, and gives it to the functions.
func (o *offer) link(size uint32) {
	gap := o.at - heap.StaticTop()
	if start := heap.Static(gap + size); gap > 0 {
		guest.Store64(start, uint64(gap-abi.HeaderSize)<<32|abi.BytesLayout|abi.HeaderTag)
	}
	guest.Host(boundary.OpLink, 0, 0, 0, 0, 0)
	answer := message.Receive()
	answer.Count()
	TableEnd = uint32(answer.Int())
	constants := uint32(answer.Int())
	o.batch.StaleAt = uint32(answer.Int())
	for list := o.members; list.IsPair(); list = list.Cdr() {
		f := guest.As[*object.Function](list.Car())
		entry, flags := uint32(answer.Int()), uint32(answer.Int())
		if f.Batch == nil && entry != 0 {
			f.Entry, f.Batch = guest.Func[object.Entry](entry), o.batch
			f.Flags |= flags
		}
	}
	for i, list := o.constantCount, o.constants; i > 0; i, list = i-1, list.Cdr() {
		if v := list.Car(); !guest.Is[*object.Scope](v) || !guest.As[*object.Scope](v).Function.Is(lispcode.Frameless) {
			guest.StoreValue(constants+uint32(i-1)*abi.SlotSize, v)
		}
	}
	if !guest.As[*object.Function](o.members.Car()).Is(lispcode.Library) {
		noteLinked(o.batch, o.at, o.at+size, constants, o.constantCount)
	}
	record := uint32(answer.Int())
	for list := object.ReverseInPlace(o.handovers); list.IsPair(); list = list.Cdr() {
		if guest.Load32(record) != 0 {
			guest.As[*object.Node](list.Car()).Index = int32(record)
		}
		record += 4 + 4*eval.SlotsAt(record)
	}
	withdraw()
}

// CompileLibrary compiles a list of the library's functions for the base image, and reports whether it could.
func CompileLibrary(functions Value) bool {
	g := newGathering(true, object.MaxBatchSize)
	for ; functions.IsPair(); functions = functions.Cdr() {
		g.add(guest.As[*object.Function](functions.Car()))
	}
	g.addCallees()
	mode = boundary.CompileAlways
	compiled := g.offer() && g.batch.StaleAt != 0
	g.batch.Members, object.NilSymbol.Dependents, mode = Nil, nil, boundary.CompileNever
	return compiled
}
