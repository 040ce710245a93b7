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
	if !s.host.Admit(0) {
		return boundary.Again
	}
	if op == boundary.OpContextExists { // it is free, since Lisp asks at times that depend on the collector
		result, _ := s.onContext(op, contexts.ID(a), b)
		return result
	}
	return s.conclude(s.onContext(op, contexts.ID(a), b))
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
	case boundary.OpReleaseContext:
		return 0, db.release(c, db.tree.Lookup(contexts.ID(b)))
	case boundary.OpParentContext:
		return int64(db.tree.ID(db.tree.Parent(c))), nil
	case boundary.OpListContexts:
		list, names := db.tree.Children(c), s.answer[:0]
		if b != 0 {
			list = db.tree.Subtree(c)
		}
		for d := range list {
			names = le.AppendUint64(names, uint64(db.tree.ID(d)))
		}
		s.answer, db.work = names, db.work+int64(len(names)/4)
		return s.give(names, nil)
	case boundary.OpIsAncestor, boundary.OpFinalize:
		d, err := db.context(contexts.ID(b))
		if err != nil || op == boundary.OpIsAncestor {
			return truth(err == nil && db.tree.Contains(c, d)), err
		}
		return 0, db.finalize(c, d)
	default:
		return 0, errors.New("there is no such operation on contexts")
	}
}
