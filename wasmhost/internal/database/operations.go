package database

import (
	"bytes"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/service"
)

const (
	callFuel = 8
	// allowance is the room asked for before an operation that may grow the database.
	allowance = 512
	// maxScratch is the most room that is kept from one answer for the next.
	maxScratch = 64 << 10
)

// conclude charges for an operation, and gives its result as the guest takes it.
func (s *Service) conclude(result int64, err error) int64 {
	if result != boundary.Again {
		s.host.Charge(callFuel + s.db.work)
		s.unheeding += callFuel + s.db.work
	}
	if s.Settle(); err != nil {
		s.host.Give(wire.Append(nil, wire.Value{Kind: wire.Error, Text: err.Error()}))
		return boundary.Refused
	}
	return result
}

func (s *Service) give(answer []byte, err error) (int64, error) {
	if len(answer) > 0 {
		s.host.Give(answer)
	}
	if cap(s.answer) > maxScratch {
		s.answer = nil
	}
	return int64(len(answer)), err
}

// giveInto saves the guest a call if the answer fits a span.
func (s *Service) giveInto(room int64, answer []byte) (int64, error) {
	if len(answer) > int(uint32(room)) {
		return s.give(answer, nil)
	}
	s.host.Write(int64(uint64(room)>>32), answer)
	return int64(len(answer)), nil
}

func (s *Service) span(span int64) []byte {
	return s.host.Read(int64(uint64(span)>>32), int64(uint32(span)))
}

func (s *Service) typ(id int64) *schema.Type {
	if uint64(id) >= uint64(len(s.db.types)) {
		service.Faultf("the database has no type %d", id)
	}
	return s.db.types[id].Type
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// ready reports whether an operation may start. If not, it must return Again.
func (s *Service) ready() bool {
	if s.unheeding >= stepWork {
		if s.unheeding = 0; s.host.Cancelled() {
			return false
		}
	}
	if tier := s.db.crowded; tier != nil && s.running == nil {
		s.db.crowded = nil
		s.postpone(func() { tier.resize(s.db.toil) })
	}
	return s.host.Admit(0) && (s.running == nil || s.mend(true))
}

// Call performs one of the database's operations.
func (s *Service) Call(op int32, a, b, c, d, e int64) int64 {
	if op == boundary.OpReadPart {
		s.rest()
		return s.conclude(s.read(op, a, b, c, d, e))
	}
	for s.ready() {
		switch op {
		case boundary.OpCommit:
			return s.commitForGuest()
		case boundary.OpRecords, boundary.OpListRecords, boundary.OpQuery, boundary.OpPlan, boundary.OpImport:
			return s.onMessage(op, contexts.ID(a), s.span(b))
		}
		result, first := s.briefly(op, a, b, c, d, e)
		if first == nil {
			return result
		}
		s.postpone(first)
	}
	return boundary.Again
}

func (s *Service) commitForGuest() int64 {
	if s.backing == nil && s.asked == nil {
		return s.conclude(0, nil)
	}
	return s.perform(boundary.OpCommit, nil, func() outcome { return outcome{err: s.commit(s.db)} })
}

// briefly performs an operation that does not pause, or returns the chore that must come first.
func (s *Service) briefly(op int32, a, b, c, d, e int64) (result int64, first chore) {
	s.drop()
	s.db.brief = true
	defer func() {
		s.db.brief = false
		if r := recover(); r != nil {
			if first, _ = r.(chore); first == nil {
				panic(r)
			}
		}
	}()
	return s.dispatch(op, a, b, c, d, e), nil
}

func (s *Service) dispatch(op int32, a, b, c, d, e int64) int64 {
	switch op {
	case boundary.OpComponent, boundary.OpFetch:
		return s.conclude(s.read(op, a, b, c, d, e))
	case boundary.OpFindAll:
		return s.conclude(s.findAll(contexts.ID(a), s.span(c), e))
	case boundary.OpStore, boundary.OpFind, boundary.OpSearch, boundary.OpAssert:
		return s.conclude(s.inContext(op, contexts.ID(a), b, c))
	case boundary.OpReplace, boundary.OpDelete, boundary.OpDefined, boundary.OpErase:
		return s.conclude(s.onObject(op, ID(a), contexts.ID(b), c, d))
	case boundary.OpChange, boundary.OpChangeParts:
		return s.conclude(s.change(op, a, b, c, s.span(d), contexts.ID(e)))
	case boundary.OpNext, boundary.OpEndSearch, boundary.OpCopySearch:
		return s.conclude(s.onSearch(op, s.searches.Get(a), b != 0, contexts.ID(c)))
	default:
		return s.conclude(s.ask(op, a, b))
	}
}

func (s *Service) read(op int32, pointer, context, place, d, room int64) (int64, error) {
	a, err := s.db.resolve(pointer, context)
	if err != nil {
		return 0, err
	}
	size := uint32(d)
	switch op {
	case boundary.OpComponent:
		size = 4
	case boundary.OpFetch:
		size = s.typ(d).Size
	}
	c, err := s.db.locate(a, place, size)
	switch {
	case err != nil:
		return 0, err
	case op == boundary.OpReadPart:
		s.host.Write(int64(uint64(d)>>32), c.value[c.at:][:size])
		s.db.work += int64(size / 64)
		return 0, nil
	case op == boundary.OpComponent && c.word() == 0:
		return 0, nil
	case op == boundary.OpComponent:
		return s.db.componentPointer(address{a.version, s.db.part(c.value, c.word()).at}), nil
	}
	if c.typ.Kind == schema.Fact && c.at == top {
		s.db.work += int64(c.size() / 16)
		return s.giveInto(room, c.bytes())
	}
	whole := c.at == a.at && c.typ == s.typ(d)
	if c.typ = s.typ(d); !whole && (c.typ.Open || c.typ.Kind == schema.Fact) {
		service.Faultf("a place lies outside its database object")
	}
	s.answer = s.db.closure(s.answer[:0], c, whole)
	return s.giveInto(room, s.answer)
}

func (s *Service) findAll(in contexts.ID, query []byte, room int64) (int64, error) {
	c, err := s.db.context(in)
	if err != nil {
		return 0, err
	}
	if s.answer = s.db.allFacts(s.answer[:0], c, query); s.answer == nil {
		return boundary.TooLong, nil
	}
	return s.giveInto(room, s.answer)
}

func (s *Service) change(op int32, pointer, context, place int64, data []byte, in contexts.ID) (int64, error) {
	a, err := s.db.resolve(pointer, context)
	if err != nil {
		return 0, err
	}
	c, err := s.db.context(in)
	if err != nil {
		return 0, err
	}
	var growth int64
	if s.db.contextOf(a.version) != c {
		growth = allowance + int64(len(s.db.versions.At(a.version).value))
	}
	if op == boundary.OpChangeParts {
		growth += int64(len(data))
	}
	switch {
	case growth > 0 && !s.host.Admit(growth):
		return boundary.Again, nil
	case op == boundary.OpChangeParts:
		return s.give(s.db.changeParts(a, c, place, data))
	}
	return s.give(s.db.change(a, c, place, data))
}

// value checks and copies what the guest would store. With no error, nil means Again.
func (s *Service) value(value, wants int64) ([]byte, error) {
	if !s.host.Admit(allowance + int64(uint32(value)) + int64(uint32(wants))) {
		return nil, nil
	}
	return s.db.admit(s.span(value), s.span(wants))
}

func (s *Service) inContext(op int32, in contexts.ID, b, c int64) (int64, error) {
	context, err := s.db.context(in)
	if err != nil {
		return 0, err
	}
	switch op {
	case boundary.OpFind:
		if id := s.db.find(context, s.typ(b), s.span(c)); id != unfinished {
			return int64(id), nil
		}
		return boundary.TooLong, nil
	case boundary.OpStore:
		value, err := s.value(b, c)
		if value == nil {
			return boundary.Again, err
		}
		return int64(s.db.store(context, value)), nil
	}
	if !s.host.Admit(allowance + int64(uint32(b)) + int64(uint32(c))) {
		return boundary.Again, nil
	}
	if op == boundary.OpAssert {
		_, stored, err := s.db.assert(context, s.span(b))
		return truth(stored), err
	}
	search := &Search{}
	s.db.begin(search, context, s.typ(b), bytes.Clone(s.span(c)))
	return s.open(search), nil
}

func (s *Service) open(search *Search) int64 {
	s.db.bytes += search.size()
	s.db.work += search.size() / 16
	return s.searches.Add(search)
}

func (s *Service) onObject(op int32, id ID, in contexts.ID, c, d int64) (int64, error) {
	context, err := s.db.context(in)
	if err != nil {
		return 0, err
	}
	switch op {
	case boundary.OpDefined:
		_, err := s.db.valueIn(id, context)
		return truth(err == nil), nil
	case boundary.OpDelete:
		return s.give(s.db.delete(id, context))
	case boundary.OpErase:
		if !s.host.Admit(allowance) {
			return boundary.Again, nil
		}
		return 0, s.db.erase(id, context)
	}
	value, err := s.value(c, d)
	if value == nil {
		return boundary.Again, err
	}
	return s.give(s.db.replace(id, context, value))
}

func (s *Service) onSearch(op int32, search *Search, taken bool, in contexts.ID) (result int64, err error) {
	before := search.size()
	if op == boundary.OpCopySearch {
		if !s.host.Admit(before) {
			return boundary.Again, nil
		}
		return s.open(search.clone()), nil
	}
	defer func() { s.db.bytes += search.size() - before }()
	if op == boundary.OpNext && search.typ != nil {
		var c contexts.Context
		if c, err = s.db.context(in); err == nil {
			if result = int64(s.db.next(search, c, taken)); ID(result) == unfinished {
				result = boundary.TooLong
			}
		}
	}
	if result == 0 {
		*search = Search{}
	}
	return result, err
}

func (s *Service) ask(op int32, a, b int64) (int64, error) {
	switch db := s.db; op {
	case boundary.OpHasOwn:
		o, err := db.object(ID(a))
		c := db.tree.Lookup(contexts.ID(b))
		return truth(err == nil && c != 0 && db.own(o, c) != 0), nil
	case boundary.OpTypeOf:
		if o, err := db.object(ID(a)); b != boundary.Direct && err == nil {
			return int64(db.objects.At(o).typ), nil
		}
		if at, err := db.resolve(a, boundary.Direct); b == boundary.Direct && err == nil {
			return int64(db.part(db.versions.At(at.version).value, at.at).typ.ID), nil
		}
		return 0, nil
	case boundary.OpObjectOf:
		at, err := db.resolve(a, boundary.Direct)
		if err != nil {
			return 0, err
		}
		return int64(db.idOf(at.version)), nil
	case boundary.OpNextBatch:
		return s.nextBatch()
	case boundary.OpKept:
		marks := make([]byte, len(s.span(a)))
		db.markKept(marks)
		s.host.Write(int64(uint64(a)>>32), marks)
		return int64(db.versions.Len()), nil
	default:
		service.Faultf("there is no operation %d", op)
		return 0, nil
	}
}

// markKept sets bit n for each kept word 2n+1. It is the collector's work, so it costs no fuel.
func (db *DB) markKept(marks []byte) {
	for v := range db.versions.Len() {
		if value := db.versions.At(v).value; value != nil {
			db.parts(value, func(part component) {
				db.links(part, func(link component) {
					if n := link.word() >> 1; link.word()&1 == 1 && int(n/8) < len(marks) {
						marks[n/8] |= 1 << (n % 8)
					}
				})
			})
		}
	}
	db.work = 0
}
