package database

import (
	"errors"
	"fmt"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/dbfile"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A Service is one machine's database, with its file and the searches under way.
type Service struct {
	host      service.Host
	db        *DB
	backing   *Backing // or nil
	searches  *service.Handles[*Search]
	accounted int64
	answer    []byte // scratch
}

// NewService makes a machine's database, and loads its file if it has one.
func NewService(host service.Host) (*Service, error) {
	program, err := schema.Decode(host.Image().Schema)
	if err != nil {
		return nil, fmt.Errorf("cannot read the program's database types: %w", err)
	}
	s := &Service{host: host, searches: service.NewHandles[*Search](service.Database)}
	if path := host.Settings().Database; path == "" {
		s.db = New(program)
	} else if s.db, s.backing, err = Open(path, true, program, s.Fits); err != nil {
		return nil, err
	}
	s.Settle()
	return s, nil
}

// DB returns the database. Settle must follow any change to it.
func (s *Service) DB() *DB { return s.db }

// Fits reports whether the memory limit allows the database so many bytes in all.
func (s *Service) Fits(bytes int64) bool { return s.host.Admit(bytes - s.accounted) }

// Settle accounts for memory after work that costs no fuel.
func (s *Service) Settle() {
	if s.db.work = 0; s.db.bytes != s.accounted {
		s.host.Account(s.db.bytes - s.accounted)
		s.accounted = s.db.bytes
	}
}

// Commit writes the root context's changes to the file, if there is one.
func (s *Service) Commit() error {
	if s.backing == nil {
		return nil
	}
	return s.db.Commit(s.backing)
}

// Finish commits after a run that ended well.
func (s *Service) Finish(well bool) error {
	if !well {
		return nil
	}
	defer s.Settle()
	return s.Commit()
}

// Release drops a search.
func (s *Service) Release(handle uint32) {
	s.db.bytes -= s.searches.Remove(int64(handle)).size()
	s.Settle()
}

// Fork returns a copy that has no file.
func (s *Service) Fork(host service.Host) (service.Service, error) {
	return &Service{host: host, db: s.db.Fork(), searches: s.searches.Clone((*Search).clone), accounted: s.accounted}, nil
}

// Save writes the database, and which commit of its file it goes on from.
func (s *Service) Save(w *codec.Writer) {
	if w.Bool(s.backing != nil); s.backing != nil {
		s.backing.State.Save(w)
	}
	s.db.save(w)
	s.searches.Save(w, func(search *Search) { search.save(w) })
}

var (
	errNeedsFile = errors.New("the run keeps its database in a file, which must be given again (--db)")
	errMovedOn   = errors.New("it is not as it was when the run was paused")
)

// Load takes the place of what NewService loaded.
func (s *Service) Load(r *codec.Reader) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			if _, ok := fault.(service.Fault); !ok {
				panic(fault)
			}
			err = codec.ErrDamaged
		}
	}()
	var state dbfile.State
	if r.Bool() {
		if state = dbfile.LoadState(r); s.backing == nil {
			return errNeedsFile
		}
	}
	if s.backing != nil && s.backing.State != state {
		return s.backing.Refuse(errMovedOn)
	}
	db := restore(r)
	if db == nil {
		return r.Err()
	}
	if s.db = db; s.backing != nil {
		if err := s.backing.reconcile(db.schema); err != nil || len(db.schema.Types) != len(db.types) {
			return s.backing.Refuse(errMovedOn)
		}
	}
	s.searches.Load(r, func() *Search {
		search := db.restoreSearch(r)
		db.bytes += search.size()
		return search
	})
	s.Settle()
	return nil
}

// Close lets other runs have the file.
func (s *Service) Close() error {
	if backing := s.backing; backing != nil {
		s.backing = nil
		return backing.Close()
	}
	return nil
}

// A TreeService is the context tree's share of the boundary. The tree is the
// database's; this holds only the handles of contexts.
type TreeService struct {
	host service.Host
	held *service.Handles[contexts.ID]
}

// NewTreeService returns one that holds no context.
func NewTreeService(host service.Host) *TreeService {
	return &TreeService{host, service.NewHandles[contexts.ID](service.Contexts)}
}

const handleSize = 20

func (t *TreeService) database() *Service {
	s, _ := t.host.Service(service.Database).(*Service)
	return s
}

// Release drops a context.
func (t *TreeService) Release(handle uint32) {
	s := t.database()
	if c := s.db.tree.Lookup(t.held.Remove(int64(handle))); c != 0 {
		s.db.drop(c)
	}
	t.host.Account(-handleSize)
	s.Settle()
}

// Fork returns a copy.
func (t *TreeService) Fork(host service.Host) (service.Service, error) {
	return &TreeService{host, t.held.Clone(func(id contexts.ID) contexts.ID { return id })}, nil
}

// Save writes the handles.
func (t *TreeService) Save(w *codec.Writer) {
	t.held.Save(w, func(id contexts.ID) { w.Int(int64(id)) })
}

// Load reads them.
func (t *TreeService) Load(r *codec.Reader) error {
	t.held.Load(r, func() contexts.ID {
		t.host.Account(handleSize)
		return contexts.ID(r.Int())
	})
	return nil
}

// Close does nothing.
func (t *TreeService) Close() error { return nil }
