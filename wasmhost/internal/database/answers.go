package database

import (
	"errors"
	"fmt"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/query"
)

// A long list goes to the guest in batches, each a message that lists some of
// its items, so that the machine can pause between any two.
type batches struct {
	full  [][]byte
	bytes int64 // in those
	open  []byte
}

const batchSize = 64 << 10

// room returns the batch to which the next item is to be appended.
func (b *batches) room() []byte {
	if len(b.open) >= batchSize {
		b.full, b.bytes, b.open = append(b.full, b.open), b.bytes+int64(cap(b.open)), nil
	}
	if b.open == nil {
		b.open = wire.AppendList(nil, 0)
	}
	return b.open
}

// add takes what room gave, with one more item.
func (b *batches) add(batch []byte) {
	b.open = batch
	le.PutUint32(batch[1:], factLength(batch)+1)
}

// all returns at least one batch.
func (b *batches) all() [][]byte {
	if b.open == nil {
		b.room()
	}
	return append(b.full, b.open)
}

// joined makes one list of batches, for a core of the first release.
func (db *DB) joined(all [][]byte) []byte {
	size, count := listHead, uint32(0)
	for _, batch := range all {
		size, count = size+len(batch)-listHead, count+factLength(batch)
	}
	list := wire.AppendList(make([]byte, 0, size), int(count))
	for _, batch := range all {
		list = append(list, batch[listHead:]...)
		db.toil(int64(len(batch) / 16))
	}
	return list
}

// onMessage performs an operation that takes a context and a message.
func (s *Service) onMessage(op int32, in contexts.ID, message []byte) int64 {
	request := append(le.AppendUint64(nil, uint64(in)), message...)
	return s.perform(op, request, func() (o outcome) {
		db := s.db
		c, err := db.context(in)
		if err != nil {
			return outcome{err: err}
		}
		db.spend(100 + int64(len(request)/2))
		question, err := wire.DecodeWithin(request[8:], s.host.Settings().Memory+32<<20)
		if err != nil {
			return outcome{err: fmt.Errorf("cannot put the question to the database: %w", err)}
		}
		switch op {
		case boundary.OpImport:
			o.result, o.err = s.importFile(c, question.Items)
		case boundary.OpQuery, boundary.OpPlan:
			o.batches, o.err = db.answerQuery(c, query.Question{Items: question.Items}, op == boundary.OpPlan)
		default:
			if o.batches, o.err = db.records(c, question); op == boundary.OpRecords && o.err == nil {
				o.answer, o.batches = db.joined(o.batches), nil
			}
		}
		return o
	})
}

func (db *DB) answerQuery(c contexts.Context, q query.Question, plan bool) ([][]byte, error) {
	var b batches
	if plan {
		lines, err := query.Explain(sight{db, c}, q)
		for _, line := range lines {
			b.add(wire.AppendText(b.room(), wire.String, line))
		}
		return b.all(), err
	}
	answer, err := query.Ask(sight{db, c}, q)
	if err != nil {
		return nil, err
	}
	for row := range answer.Rows {
		b.add(append(b.room(), row...))
		db.held += int64(len(row))
		db.spend(2 + int64(len(row)/16))
	}
	return b.all(), nil
}

// setBatches replaces those that wait for the guest.
func (s *Service) setBatches(all [][]byte) {
	for _, batch := range s.batches {
		s.db.bytes -= int64(len(batch))
	}
	for _, batch := range all {
		s.db.bytes += int64(len(batch))
	}
	s.batches = all
}

// nextBatch answers with the next that waits, if there is one.
func (s *Service) nextBatch() (int64, error) {
	if len(s.batches) == 0 {
		return 0, nil
	}
	batch := s.batches[0]
	if s.batches = s.batches[1:]; len(s.batches) == 0 {
		s.batches = nil
	}
	s.db.bytes, s.db.work = s.db.bytes-int64(len(batch)), s.db.work+int64(len(batch)/8)
	return s.give(batch, nil)
}

var errNoSuchContext = errors.New("there is no context with that number")

// Sight returns what the context in a slot sees, to be questioned.
func (db *DB) Sight(slot int64) (query.Database, error) {
	if slot <= 0 || slot >= int64(db.tree.Slots()) || db.tree.Lookup(db.tree.ID(contexts.Context(slot))) == 0 {
		return nil, errNoSuchContext
	}
	return sight{db, contexts.Context(slot)}, nil
}
