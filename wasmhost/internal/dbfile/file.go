// Package dbfile is the file in which a database lasts; docs/database.md gives
// its format. A file that is refused is never written to.
package dbfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
)

// Version is the newest format that this package reads, and the one it writes.
const Version = 1

// The buckets, and the keys of the first.
const (
	headBucket    = "telos"
	objectsBucket = "objects"
	versionKey    = "version"
	stateKey      = "state"
	typesKey      = "types"
	namesKey      = "names"
)

// Why a file is refused.
var (
	errForeign   = errors.New("it is not a Telos database")
	errTruncated = errors.New("it is damaged: the file is truncated")
	errInUse     = errors.New("it is in use by another run")
	errDisturbed = errors.New("it has been moved, removed or overwritten while in use")
	ErrDamaged   = errors.New("it is damaged")
)

// A bucket is a sorted table within a transaction.
type bucket interface {
	Get(key []byte) []byte
	Put(key, value []byte) error
	Delete(key []byte) error
	ForEach(visit func(key, value []byte) error) error
}

// A store runs transactions on the two buckets.
type store interface {
	transact(write bool, do func(head, objects bucket) error) error
	Close() error
}

// A State tells one commit of one file from any other.
type State struct {
	Commits int64
	Serial  int64 // the last given to an object
	Objects int64
	Sum     int64 // of the objects' checksums
}

// Save writes s.
func (s State) Save(w *codec.Writer) {
	for _, n := range []int64{s.Commits, s.Serial, s.Objects, s.Sum} {
		w.Int(n)
	}
}

// LoadState reads what Save wrote.
func LoadState(r *codec.Reader) State { return State{r.Int(), r.Int(), r.Int(), r.Int()} }

// A File is an open database file, which no other run may write meanwhile.
type File struct {
	State  State
	Schema *schema.Schema // what it holds when the next commit has been made
	path   string
	store  store
	names  names
}

// Open opens a file to be read or, making it if need be, to be written too.
func Open(path string, write bool) (*File, error) {
	f := &File{path: path, names: names{numbers: map[string]int64{}}}
	var err error
	if f.store, err = openStore(path, write); err != nil {
		return nil, f.Refuse(err)
	}
	if err := f.store.transact(false, f.readHead); err != nil {
		return nil, errors.Join(f.Refuse(err), f.Close())
	}
	return f, nil
}

// Refuse returns the error of a file that cannot be opened.
func (f *File) Refuse(why error) error {
	return fmt.Errorf("cannot open the database %s: %w", f.path, plainly(why))
}

// plainly leaves out the system call and the path.
func plainly(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// Close lets other runs have the file.
func (f *File) Close() error { return f.store.Close() }

func checkVersion(head bucket) error {
	version := head.Get([]byte(versionKey))
	if len(version) != 4 || binary.BigEndian.Uint32(version) == 0 {
		return ErrDamaged
	}
	if n := binary.BigEndian.Uint32(version); n > Version {
		return fmt.Errorf("it has format %d, and this telos reads only up to %d: use a newer telos", n, Version)
	}
	return nil
}

func (f *File) readHead(head, _ bucket) error {
	var bodies [3][]byte
	for i, key := range []string{stateKey, namesKey, typesKey} {
		body, ok := unseal([]byte(key), head.Get([]byte(key)))
		if bodies[i] = body; !ok {
			return ErrDamaged
		}
	}
	r := codec.NewReader(slices.Concat(bodies[0], bodies[1]))
	f.State = LoadState(r)
	for n := r.Count(); n > 0; n-- {
		name := r.Text()
		f.names.list, f.names.numbers[name] = append(f.names.list, name), int64(len(f.names.list))
	}
	var err error
	if f.Schema, err = schema.Decode(bodies[2]); err != nil || r.End() != nil || f.State.Serial < 0 {
		return ErrDamaged
	}
	return nil
}

func writeHead(head bucket, state State, names []string, types *schema.Schema) error {
	var stateBody, namesBody codec.Writer
	state.Save(&stateBody)
	namesBody.Count(len(names))
	for _, name := range names {
		namesBody.Text(name)
	}
	put := func(key string, value []byte) error {
		if bytes.Equal(head.Get([]byte(key)), value) {
			return nil
		}
		return head.Put([]byte(key), value)
	}
	sealed := func(key string, body []byte) error { return put(key, seal([]byte(key), body)) }
	return errors.Join(
		put(versionKey, binary.BigEndian.AppendUint32(nil, Version)),
		sealed(stateKey, stateBody.Data), sealed(namesKey, namesBody.Data), sealed(typesKey, types.Encode()))
}

// Serials checks every object's checksum, and calls visit for each in rising order.
func (f *File) Serials(visit func(serial uint64) error) error {
	return f.store.transact(false, func(_, objects bucket) error {
		found, last := State{Commits: f.State.Commits, Serial: f.State.Serial}, uint64(0)
		err := objects.ForEach(func(key, entry []byte) error {
			if _, ok := unseal(key, entry); !ok || len(key) != 8 {
				return ErrDamaged
			}
			serial := binary.BigEndian.Uint64(key)
			if serial <= last || serial > uint64(f.State.Serial) {
				return ErrDamaged
			}
			last, found.Objects, found.Sum = serial, found.Objects+1, found.Sum+int64(sealOf(entry))
			return visit(serial)
		})
		if err == nil && found != f.State {
			return ErrDamaged
		}
		return err
	})
}

// Objects calls visit for each object that Serials gave. It may keep no part of one.
func (f *File) Objects(visit func(*Object) error) error {
	d := decoder{names: f.names.list}
	return f.store.transact(false, func(_, objects bucket) error {
		return objects.ForEach(func(_, entry []byte) error {
			if o := d.decode(entry[:max(len(entry)-4, 0)]); o != nil {
				return visit(o)
			}
			return ErrDamaged
		})
	})
}

// A Transaction is a commit under way.
type Transaction struct {
	file    *File
	objects bucket
	state   State
	w       codec.Writer
}

// Commit makes all of write's changes last, or none. Serial is the last given to an object.
func (f *File) Commit(serial uint64, write func(*Transaction) error) error {
	t := &Transaction{file: f, state: f.State}
	t.state.Commits, t.state.Serial = t.state.Commits+1, int64(serial)
	err := f.store.transact(true, func(head, objects bucket) error {
		t.objects = objects
		if err := write(t); err != nil {
			return err
		}
		return writeHead(head, t.state, f.names.list, f.Schema)
	})
	if err != nil {
		return fmt.Errorf("cannot commit to the database %s: %w", f.path, plainly(err))
	}
	f.State = t.state
	return nil
}

func keyOf(serial uint64) []byte { return binary.BigEndian.AppendUint64(nil, serial) }

// Get returns an object that the file has.
func (t *Transaction) Get(serial uint64) (*Object, error) {
	d, key := decoder{names: t.file.names.list}, keyOf(serial)
	if body, ok := unseal(key, t.objects.Get(key)); ok {
		if o := d.decode(body); o != nil {
			return o, nil
		}
	}
	return nil, ErrDamaged
}

// Put writes an object, or with nil deletes one. Serial numbers should rise.
func (t *Transaction) Put(serial uint64, o *Object) error {
	key := keyOf(serial)
	if int64(serial) <= t.file.State.Serial {
		if old := t.objects.Get(key); len(old) >= 4 {
			t.state.Objects, t.state.Sum = t.state.Objects-1, t.state.Sum-int64(sealOf(old))
		}
	}
	if o == nil {
		return t.objects.Delete(key)
	}
	t.w.Data = t.w.Data[:0]
	t.file.names.encode(&t.w, o)
	t.w.Data = seal(key, t.w.Data)
	t.state.Objects, t.state.Sum = t.state.Objects+1, t.state.Sum+int64(sealOf(t.w.Data))
	return t.objects.Put(key, slices.Clone(t.w.Data))
}
