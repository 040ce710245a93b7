//go:build !js && !wasip1

package dbfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/telos/telos/internal/schema"
)

type boltStore struct{ *bbolt.DB }

// openStore lets bbolt write only to a file that is ours and sound.
func openStore(path string, write bool) (store, error) {
	if err := prepare(path, write); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if _, err := readMeta(file); err != nil {
		return nil, err
	}
	s, err := openBolt(path, false)
	if err != nil {
		return nil, err
	}
	if err = checkPages(file); err == nil {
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

// prepare checks that path is a plain file, and if it is to be written makes a database of none or an empty one.
func prepare(path string, write bool) error {
	info, err := os.Stat(path)
	switch {
	case write && errors.Is(err, fs.ErrNotExist):
		return create(path, nil)
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return errors.New("it is not a plain file")
	case write && info.Size() == 0:
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
		return create(path, info)
	}
	return nil
}

// lockPatience outlasts a lock that no run holds: a process that the embedder is
// starting shares our descriptors, and so their locks, until it has loaded its program.
const lockPatience = 2 * time.Second

func openBolt(path string, write bool) (boltStore, error) {
	db, err := bbolt.Open(path, 0o666, &bbolt.Options{ReadOnly: !write, Timeout: lockPatience, NoStatistics: true})
	if errors.Is(err, bolterrors.ErrTimeout) {
		err = errInUse
	}
	return boltStore{db}, err
}

// create makes an empty database beside path and then gives it that name, so
// that no run ever finds half of one.
func create(path string, empty fs.FileInfo) error {
	fresh := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%d-%d", filepath.Base(path), os.Getpid(), time.Now().UnixNano()))
	defer func() { _ = os.Remove(fresh) }()
	s, err := openBolt(fresh, true)
	if err != nil {
		return err
	}
	err = s.Update(func(tx *bbolt.Tx) error {
		head, err := tx.CreateBucket([]byte(headBucket))
		if err == nil {
			_, err = tx.CreateBucket([]byte(objectsBucket))
		}
		if err != nil {
			return err
		}
		return writeHead(head, State{}, nil, schema.New())
	})
	if err := errors.Join(err, s.Close()); err != nil {
		return err
	}
	// A link never takes the place of a file that another run has just made.
	if empty != nil {
		_ = os.Chmod(fresh, empty.Mode()) // not every system can
	} else if err = os.Link(fresh, path); errors.Is(err, fs.ErrExist) {
		return nil
	}
	if empty != nil || err != nil {
		if err := os.Rename(fresh, path); err != nil {
			return errors.Unwrap(err)
		}
	}
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = folder.Sync(), folder.Close() // not every system can
	}
	return nil
}

func (s boltStore) transact(write bool, do func(head, objects bucket) error) (err error) {
	// Another program may cut the file short while it is mapped.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if fault := recover(); fault != nil {
			if _, mapped := fault.(interface{ Addr() uintptr }); !mapped {
				panic(fault)
			}
			err = errTruncated
		}
	}()
	run := s.View
	if write {
		run = s.Update
	}
	return run(func(tx *bbolt.Tx) error {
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
}
