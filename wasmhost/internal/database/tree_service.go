package database

import (
	"errors"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A treeService is the context tree's share of the boundary. The tree is the
// database's; this holds only the handles of contexts.
type treeService struct {
	host service.Host
	held *service.Handles[contexts.ID]
}

// NewTreeService returns one that holds no context.
func NewTreeService(host service.Host) service.Service {
	return &treeService{host, service.NewHandles[contexts.ID](service.Contexts)}
}

const handleSize = 20

func (t *treeService) database() *Service {
	s, _ := t.host.Service(service.Database).(*Service)
	return s
}

// Release drops a context.
func (t *treeService) Release(handle uint32) {
	s := t.database()
	s.rest()
	if c := s.db.tree.Lookup(t.held.Remove(int64(handle))); c != 0 {
		s.db.drop(c)
	}
	t.host.Account(-handleSize)
	s.Settle()
}

// Fork returns a copy.
func (t *treeService) Fork(host service.Host) (service.Service, error) {
	return &treeService{host, t.held.Clone(func(id contexts.ID) contexts.ID { return id })}, nil
}

// Save writes the handles.
func (t *treeService) Save(w *codec.Writer) {
	t.held.Save(w, func(id contexts.ID) { w.Int(int64(id)) })
}

// Load reads them.
func (t *treeService) Load(r *codec.Reader) error {
	t.held.Load(r, func() contexts.ID {
		t.host.Account(handleSize)
		return contexts.ID(r.Int())
	})
	return nil
}

// Close does nothing.
func (t *treeService) Close() error { return nil }

// Call performs one of the context tree's operations.
func (t *treeService) Call(op int32, a, b, _, _, _ int64) int64 {
	s := t.database()
	if op == boundary.OpHoldContext {
		t.host.Account(handleSize)
		return t.held.Add(contexts.ID(a))
	}
	switch {
	case !s.ready():
		return boundary.Again
	case op == boundary.OpListContexts, op == boundary.OpFinalize, op == boundary.OpReleaseContext:
		return s.onSubtree(op, contexts.ID(a), contexts.ID(b))
	}
	s.drop()
	if op == boundary.OpContextExists { // it is free, since Lisp asks at times that depend on the collector
		result, _ := s.onContext(op, contexts.ID(a), b)
		return result
	}
	return s.conclude(s.onContext(op, contexts.ID(a), b))
}

// onSubtree performs an operation whose work grows with a context's descendants.
func (s *Service) onSubtree(op int32, a, b contexts.ID) int64 {
	db := s.db
	run := func() outcome {
		c, err := db.context(a)
		switch {
		case err != nil:
			return outcome{err: err}
		case op == boundary.OpListContexts:
			return outcome{answer: db.listContexts(c, b != 0)}
		case op == boundary.OpReleaseContext:
			return outcome{err: db.release(c, db.tree.Lookup(b))}
		}
		d, err := db.context(b)
		if err == nil {
			err = db.finalize(c, d)
		}
		return outcome{err: err}
	}
	if c := db.tree.Lookup(a); s.asked == nil && s.running == nil && c != 0 && db.slight(c) {
		o := run()
		return s.conclude(s.give(o.answer, o.err))
	}
	return s.perform(op, le.AppendUint64(le.AppendUint64(nil, uint64(a)), uint64(b)), run)
}

// listContexts returns the names of c's children or, if deep, of c and its descendants.
func (db *DB) listContexts(c contexts.Context, deep bool) (names []byte) {
	list := db.tree.Children(c)
	if deep {
		list = db.tree.Subtree(c)
	}
	for d := range list {
		names = le.AppendUint64(names, uint64(db.tree.ID(d)))
		db.passing()
	}
	return names
}

func (s *Service) onContext(op int32, id contexts.ID, b int64) (int64, error) {
	db := s.db
	c, err := db.context(id)
	switch {
	case op == boundary.OpContextExists:
		return truth(err == nil), nil
	case err != nil:
		return 0, err
	}
	switch op {
	case boundary.OpCreateContext:
		if !s.host.Admit(allowance) {
			return boundary.Again, nil
		}
		return int64(db.tree.ID(db.createContext(c))), nil
	case boundary.OpParentContext:
		return int64(db.tree.ID(db.tree.Parent(c))), nil
	case boundary.OpIsAncestor:
		d, err := db.context(contexts.ID(b))
		return truth(err == nil && db.tree.Contains(c, d)), err
	default:
		return 0, errors.New("there is no such operation on contexts")
	}
}
