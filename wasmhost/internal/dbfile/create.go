//go:build !js && !wasip1

package dbfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"go.etcd.io/bbolt"

	"github.com/telos/telos/internal/links"
	"github.com/telos/telos/internal/schema"
)

// prepare checks that path is a plain file, and if it is to be written makes a database of none or an empty one.
func prepare(path string, write bool) error {
	info, err := os.Stat(path)
	switch {
	case write && errors.Is(err, fs.ErrNotExist):
		if path, err = links.Follow(path); err != nil {
			return err
		}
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

// create makes an empty database beside path and then gives it that name, so
// that no run ever finds half of one: bbolt does not make a file atomically.
func create(path string, empty fs.FileInfo) error {
	fresh := filepath.Join(filepath.Dir(path), fmt.Sprintf(".%s.%d-%d", filepath.Base(path), os.Getpid(), time.Now().UnixNano()))
	defer func() { _ = os.Remove(fresh) }()
	s, err := openBolt(fresh, true)
	if err != nil {
		return err
	}
	err = s.db.Update(func(tx *bbolt.Tx) error {
		head, err := tx.CreateBucket([]byte(headBucket))
		if err == nil {
			_, err = tx.CreateBucket([]byte(blocksBucket))
		}
		if err != nil {
			return err
		}
		return (&File{Schema: schema.New()}).writeHead(boltBucket{head}, State{})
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
	links.SyncFolderOf(path)
	return nil
}
