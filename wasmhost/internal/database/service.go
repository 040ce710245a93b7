package database

import (
	"bytes"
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
	backing   *Backing      // or nil
	resumes   *dbfile.State // the commit that a snapshot goes on from, or nil
	searches  *service.Handles[*Search]
	accounted int64
	answer    []byte // scratch

	running   *task    // the one under way, or nil
	asked     *task    // the one whose outcome the guest has yet to take, or nil
	batches   [][]byte // of the last answer, which the guest has yet to take
	unheeding int64    // fuel charged since it last looked for a cancel
	ending    bool     // a computation has ended well, and its commit was cancelled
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
// The opener's Fits says whether the memory limit allows so many more bytes.
func (s *Service) Open(o Opener) (err error) {
	defer s.Settle()
	settings, fits := s.host.Settings(), o.Fits
	o.Fits = func(bytes int64) bool { return fits(bytes - s.accounted) }
	s.rest()
	if s.resumes == nil && s.db.serial == 0 && s.db.tree.Slots() == contexts.Root+1 {
		var db *DB
		program, _ := schema.Decode(s.host.Image().Schema) // forks may share the one in use
		if db, s.backing, err = o.Open(settings.Database, program); err == nil {
			s.db = db
		}
	} else {
		s.backing, err = o.open(settings.Database, s.takeUp)
	}
	if err == nil && settings.Stderr != nil {
		if warning := dbfile.Warning(settings.Database); warning != "" {
			_, _ = fmt.Fprintln(settings.Stderr, "warning:", warning) // the run need not fail with it
		}
	}
	return err
}

// takeUp gives a file to a database that already has objects.
func (s *Service) takeUp(b *Backing) error {
	switch {
	case s.resumes != nil && *s.resumes != b.State:
		return errMovedOn
	case s.resumes == nil && b.State != dbfile.State{}:
		return errNotEmpty
	case s.resumes == nil:
		s.db.unfile()
	}
	return s.db.amend(b.reconcile)
}

// DB returns the database, to be read.
func (s *Service) DB() *DB {
	s.rest()
	return s.db
}

// Settle accounts for memory after work that costs no fuel.
func (s *Service) Settle() {
	if s.db.work = 0; s.db.bytes != s.accounted {
		s.host.Account(s.db.bytes - s.accounted)
		s.accounted = s.db.bytes
	}
}

// Commit writes the root context's changes to the file, if there is one.
func (s *Service) Commit() error { return s.Do(func(int64) error { return nil }, s.commit) }

func (s *Service) commit(db *DB) error {
	if s.backing == nil {
		return nil
	}
	return db.Commit(s.backing)
}

// ErrUnfinished says that Finish was cancelled, and is to be called again.
var ErrUnfinished = errors.New("the commit has not been finished")

// Finish commits after a run that ended well. If the machine is cancelled meanwhile,
// it returns ErrUnfinished, and the next call goes on from there.
func (s *Service) Finish(well bool) error {
	resumed := s.ending && s.running != nil && s.running == s.asked
	if s.ending = false; !resumed {
		s.asked = nil
	}
	if s.batches != nil {
		s.setBatches(nil)
		s.Settle()
	}
	if !well || s.backing == nil {
		if !s.db.indivisible {
			s.drop()
		}
		return nil
	}
	if !resumed {
		s.rest()
		if s.db.dirty.Len()+s.db.deleted.Len() == 0 {
			return nil
		}
		s.asked = &task{}
		s.start(s.asked, func() outcome { return outcome{err: s.commit(s.db)} })
	}
	t := s.asked
	for s.step(); !t.done; s.step() {
		if s.ending = s.host.Cancelled(); s.ending {
			return ErrUnfinished
		}
	}
	s.asked = nil
	return t.err
}

// Unfinished reports whether the last Finish was cancelled, in this machine or the one that it is a copy of.
func (s *Service) Unfinished() bool { return s.ending }

// Release drops a search.
func (s *Service) Release(handle uint32) {
	s.db.bytes -= s.searches.Remove(int64(handle)).size()
	s.Settle()
}

// Fork returns a copy that has no file.
func (s *Service) Fork(host service.Host) (service.Service, error) {
	s.mend(false)
	s.answer = nil // both guests may have yet to receive it
	return &Service{
		host: host, db: s.db.Fork(), searches: s.searches.Clone((*Search).clone), accounted: s.accounted,
		asked: s.asked.record(), batches: s.batches, ending: s.ending,
	}, nil
}

// The flags with which a snapshot of the service starts.
const (
	hasFile  = 1 << iota
	hasTasks // set in all but those of the first release, whose indexes had other keys
	isEnding
	hasBatches
	flagLimit
)

// Save writes the database, and which commit of its file it goes on from.
func (s *Service) Save(w *codec.Writer) {
	s.mend(false)
	if w.Int(hasFile*truth(s.backing != nil) | hasTasks | isEnding*truth(s.ending) | hasBatches*truth(s.batches != nil)); s.backing != nil {
		s.backing.State.Save(w)
	}
	if s.asked.record().save(w); s.batches != nil {
		codec.WriteList(w, s.batches, w.Bytes)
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
	var batches [][]byte
	flags := r.Below(flagLimit)
	if flags&hasFile != 0 {
		if s.resumes = new(dbfile.LoadState(r)); s.host.Settings().Database == "" {
			return errNeedsFile
		}
	}
	if s.ending = flags&isEnding != 0; flags&hasTasks != 0 {
		s.asked = loadTask(r)
	}
	if flags&hasBatches != 0 {
		batches = codec.ReadList(r, func() []byte { return bytes.Clone(r.Bytes()) })
	}
	db := restore(r)
	if db == nil {
		return r.Err()
	}
	s.db = db
	s.setBatches(batches)
	s.searches.Load(r, func() *Search {
		search := db.restoreSearch(r)
		if flags&hasTasks == 0 {
			search.context = 0 // so it is planned again, as a Clone's is
		}
		db.bytes += search.size()
		return search
	})
	s.Settle()
	return nil
}

// Close lets other runs have the file.
func (s *Service) Close() error {
	s.drop()
	if backing := s.backing; backing != nil {
		s.backing = nil
		return backing.Close()
	}
	return nil
}
