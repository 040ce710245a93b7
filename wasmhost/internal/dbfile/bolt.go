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
	size        int64  // of the part of the mapping that is in use
	faulted     bool
}

// openStore lets bbolt write only to a file that is ours and sound.
func openStore(path string, write bool, toil func(int64)) (store, error) {
	if err := prepare(path, write); err != nil {
		return nil, err
	}
	if _, err := checkMeta(path); err != nil {
		return nil, err
	}
	s, err := openBolt(path, false)
	if err != nil {
		return nil, err
	}
	kept := false
	defer func() {
		if !kept { // even if toil has given up
			_ = s.Close()
		}
	}()
	if err = checkPages(s.file, toil); err == nil {
		err = s.transact(false, func(b buckets) error { _, err := versionOf(b.head); return err })
	}
	if err != nil {
		return nil, err
	}
	if kept = true; !write {
		return s, nil
	}
	if err := s.Close(); err != nil {
		return nil, err
	}
	return openBolt(path, true)
}

func checkMeta(path string) (meta, error) {
	file, err := os.Open(path)
	if err != nil {
		return meta{}, err
	}
	m, err := readMeta(file)
	return m, errors.Join(err, file.Close())
}

// Warning says what may have been lost from a file that can still be opened, or is "".
func Warning(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	if m, err := checkMeta(path); err != nil || !m.alone {
		return ""
	}
	return "the database " + path + " has a damaged meta page: its last commit may be lost, and then the one before is opened"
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

func (s *boltStore) transact(write bool, do func(buckets) error) (err error) {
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
			unlock(s.file) // closing it would not, while it is still mapped
		}
	}()
	run := s.db.View
	if write {
		run = s.db.Update
	}
	err = run(func(tx *bbolt.Tx) error {
		b := buckets{head: bucketOf(tx, headBucket), dropObjects: func() error { return tx.DeleteBucket([]byte(objectsBucket)) }}
		if b.head == nil {
			return errForeign
		}
		if write {
			if _, err := tx.CreateBucketIfNotExists([]byte(blocksBucket)); err != nil {
				return err
			}
		}
		b.blocks, b.objects, s.size = bucketOf(tx, blocksBucket), bucketOf(tx, objectsBucket), tx.Size()
		return do(b)
	})
	if write && err == nil {
		s.transaction++
	}
	return err
}

func (s *boltStore) forget() {
	if !s.faulted {
		dropPages(s.db.Info().Data, s.size)
	}
}

type boltBucket struct{ *bbolt.Bucket }

func bucketOf(tx *bbolt.Tx, name string) bucket {
	b := tx.Bucket([]byte(name))
	if b == nil {
		return nil
	}
	b.FillPercent = 0.9 // new objects come at the end
	return boltBucket{b}
}

func (b boltBucket) From(key []byte) func(yield func(key, value []byte) bool) {
	return func(yield func(key, value []byte) bool) {
		c := b.Cursor()
		for key, value := c.Seek(key); key != nil && yield(key, value); {
			key, value = c.Next()
		}
	}
}
