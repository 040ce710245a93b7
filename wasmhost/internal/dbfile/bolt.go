//go:build !js && !wasip1

package dbfile

import (
	"errors"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// A boltStore takes nothing on trust, since bbolt's lock is only advisory. A fault
// in its mapping would leave its mutexes held, and a commit to a file that has
// lost its name would be lost too.
type boltStore struct {
	db          *bbolt.DB
	file        *os.File // bbolt's own
	path        string
	transaction uint64 // the last that the file should have
	faulted     bool
}

// openStore lets bbolt write only to a file that is ours and sound.
func openStore(path string, write bool) (store, error) {
	if err := prepare(path, write); err != nil {
		return nil, err
	}
	if err := checkMeta(path); err != nil {
		return nil, err
	}
	s, err := openBolt(path, false)
	if err != nil {
		return nil, err
	}
	if err = checkPages(s.file); err == nil {
		err = s.transact(false, func(_, _ bucket) error { return nil })
	}
	if err == nil && !write {
		return s, nil
	}
	if err := errors.Join(err, s.Close()); err != nil {
		return nil, err
	}
	return openBolt(path, true)
}

func checkMeta(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_, err = readMeta(file)
	return errors.Join(err, file.Close())
}

// lockPatience outlasts a lock that no run holds: a process that the embedder is
// starting shares our descriptors, and so their locks, until it has loaded its program.
const lockPatience = 2 * time.Second

func openBolt(path string, write bool) (*boltStore, error) {
	var err error
	s := &boltStore{}
	if s.path, err = filepath.Abs(path); err != nil {
		return nil, err
	}
	s.db, err = bbolt.Open(path, 0o666, &bbolt.Options{
		ReadOnly: !write, Timeout: lockPatience, NoStatistics: true,
		OpenFile: func(name string, flags int, mode os.FileMode) (_ *os.File, err error) {
			s.file, err = os.OpenFile(name, flags, mode)
			return s.file, err
		},
	})
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, errInUse
	} else if err != nil {
		return nil, err
	}
	m, err := readMeta(s.file)
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	s.transaction = m.transaction
	return s, nil
}

// Close gives up on the mapping after a fault, rather than wait for ever.
func (s *boltStore) Close() error {
	if s.faulted {
		return s.file.Close()
	}
	return s.db.Close()
}

// intact reports whether the file is as this store left it. It is not after a
// commit whose last sync failed, either: bbolt calls that failed, yet goes on from it.
func (s *boltStore) intact() bool {
	m, metaError := readMeta(s.file)
	opened, openedError := s.file.Stat()
	named, namedError := os.Stat(s.path)
	return errors.Join(metaError, openedError, namedError) == nil && m.transaction == s.transaction && os.SameFile(opened, named)
}

func (s *boltStore) transact(write bool, do func(head, objects bucket) error) (err error) {
	if s.faulted || !s.intact() {
		return errDisturbed
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			if _, mapped := fault.(interface{ Addr() uintptr }); !mapped {
				panic(fault)
			}
			s.faulted, err = true, errDisturbed
		}
	}()
	run := s.db.View
	if write {
		run = s.db.Update
	}
	err = run(func(tx *bbolt.Tx) error {
		head, objects := tx.Bucket([]byte(headBucket)), tx.Bucket([]byte(objectsBucket))
		if head == nil {
			return errForeign
		}
		if err := checkVersion(head); err != nil {
			return err
		}
		if objects == nil {
			return ErrDamaged
		}
		objects.FillPercent = 0.9 // new objects come at the end
		return do(head, objects)
	})
	if write && err == nil {
		s.transaction++
	}
	return err
}
