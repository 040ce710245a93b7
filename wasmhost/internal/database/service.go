package database

import (
	"errors"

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
	backing   *Backing      // or nil
	resumes   *dbfile.State // the commit that a snapshot goes on from, or nil
	searches  *service.Handles[*Search]
	accounted int64
	answer    []byte // scratch
}

// NewService makes a machine's database, empty.
func NewService(host service.Host) service.Service {
	program, err := schema.Decode(host.Image().Schema)
	if err != nil {
		service.Faultf("its database types are malformed")
	}
	return &Service{host: host, db: New(program), searches: service.NewHandles[*Search](service.Database)}
}

var (
	errNeedsFile = errors.New("the run keeps its database in a file, which must be given again (--db)")
	errMovedOn   = errors.New("it is not as it was when the run was paused")
	errNotEmpty  = errors.New("it is not empty, and the run already has a database of its own")
)

// Open takes up the configured file. A new database is loaded from it. One from
// a snapshot goes on with the file it had; any other needs an empty one.
// fits says whether the memory limit allows so many more bytes.
func (s *Service) Open(fits func(bytes int64) bool) error {
	defer s.Settle()
	path := s.host.Settings().Database
	if s.resumes == nil && s.db.serial == 0 && s.db.tree.Slots() == contexts.Root+1 {
		program, _ := schema.Decode(s.host.Image().Schema) // forks may share the one in use
		db, backing, err := Open(path, true, program, func(bytes int64) bool { return fits(bytes - s.accounted) })
		if err == nil {
			s.db, s.backing = db, backing
		}
		return err
	}
	file, err := dbfile.Open(path, true)
	if err != nil {
		return err
	}
	s.backing = &Backing{File: file}
	switch {
	case s.resumes != nil && *s.resumes != file.State:
		return file.Refuse(errMovedOn)
	case s.resumes != nil:
		return s.backing.reconcile(s.db.schema)
	case file.State != dbfile.State{}:
		return file.Refuse(errNotEmpty)
	}
	s.db.unfile()
	file.Schema, err = schema.Decode(s.db.schema.Encode())
	return err
}

// DB returns the database. Settle must follow any change to it.
func (s *Service) DB() *DB { return s.db }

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
	s.answer = nil // both guests may have yet to receive it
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

// Load reads that.
func (s *Service) Load(r *codec.Reader) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			if _, ok := fault.(service.Fault); !ok {
				panic(fault)
			}
			err = codec.ErrDamaged
		}
	}()
	if r.Bool() {
		if s.resumes = new(dbfile.LoadState(r)); s.host.Settings().Database == "" {
			return errNeedsFile
		}
	}
	db := restore(r)
	if db == nil {
		return r.Err()
	}
	s.db = db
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
