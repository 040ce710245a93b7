package temporal

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path"
	"path/filepath"
)

// A Store keeps what is too large for a history. Every worker of a task queue must see the same one.
//
// A key is "programs/HASH" or "runs/RUN-ID/HASH", and always has the same data.
// Temporal retries a stretch for as long as its store gives errors.
type Store interface {
	// Put returns once the data would survive a crash.
	Put(ctx context.Context, key string, data []byte) error
	Get(ctx context.Context, key string) ([]byte, error)
}

// Folder returns a Store that keeps a file for each key, in a folder that it makes if need be.
func Folder(dir string) Store { return folder(dir) }

type folder string

func (f folder) path(key string) (string, error) {
	local, err := filepath.Localize(key)
	if err != nil {
		return "", fmt.Errorf("%q is not a key", key)
	}
	return filepath.Join(string(f), local), nil
}

func (f folder) Get(_ context.Context, key string) ([]byte, error) {
	name, err := f.path(key)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(name)
}

// Put writes under another name first, so that a worker that is killed leaves no half of a file at the key.
func (f folder) Put(_ context.Context, key string, data []byte) error {
	name, err := f.path(key)
	if err != nil {
		return err
	}
	dir := filepath.Dir(name)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	file, err := os.Create(filepath.Join(dir, ".part-"+rand.Text()))
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err = cmp.Or(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), name); err != nil {
		return err
	}
	for _, parent := range []string{dir, filepath.Dir(dir), string(f)} {
		syncFolder(parent)
	}
	return nil
}

// syncFolder makes a folder's names last, on the systems that allow it.
func syncFolder(dir string) {
	if d, err := os.Open(dir); err == nil {
		_ = d.Sync()
		d.Close()
	}
}

// A blob is data in a history: the bytes themselves, or their key in the store.
type blob struct {
	Bytes []byte `json:"bytes,omitempty"`
	Key   string `json:"key,omitempty"`
}

func hashOf(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// putBlob leaves data in the history if it has at most inline bytes.
func putBlob(ctx context.Context, store Store, owner string, data []byte, inline int) (blob, error) {
	if len(data) <= inline {
		return blob{Bytes: data}, nil
	}
	key, err := put(ctx, store, path.Join("runs", owner), data)
	return blob{Key: key}, err
}

func (b blob) get(ctx context.Context, store Store) ([]byte, error) {
	if b.Key == "" {
		return b.Bytes, nil
	}
	return get(ctx, store, b.Key)
}

func put(ctx context.Context, store Store, prefix string, data []byte) (key string, err error) {
	key = path.Join(prefix, hashOf(data))
	if err := store.Put(ctx, key, data); err != nil {
		return "", fmt.Errorf("cannot put %s in the store: %w", key, err)
	}
	return key, nil
}

func get(ctx context.Context, store Store, key string) ([]byte, error) {
	data, err := store.Get(ctx, key)
	if err != nil {
		return nil, fmt.Errorf("cannot get %s from the store, which all workers must share: %w", key, err)
	}
	if hashOf(data) != path.Base(key) {
		return nil, fmt.Errorf("%s is damaged in the store", key)
	}
	return data, nil
}
