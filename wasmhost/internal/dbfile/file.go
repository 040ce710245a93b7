// Package dbfile is the file in which a database lasts; docs/database.md gives
// its format. A file that is refused is never written to.
package dbfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"math"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/internal/schema"
)

// Version is the newest format that this package reads, and the one it writes.
const Version = 2

// The buckets, and the keys of the first.
const (
	headBucket    = "telos"
	blocksBucket  = "blocks"
	objectsBucket = "objects" // of version 1
	versionKey    = "version"
	stateKey      = "state"
	typesKey      = "types"
	editionsKey   = "editions"
	namesKey      = "names" // of version 1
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
	// From yields the entries in order, from a key on.
	From(key []byte) func(yield func(key, value []byte) bool)
}

// buckets are a file's, within a transaction. Those that it lacks are nil.
type buckets struct {
	head, blocks, objects bucket
	dropObjects           func() error
}

// A store runs transactions. One that writes has a bucket of blocks.
type store interface {
	transact(write bool, do func(buckets) error) error
	// forget lets the system take back the pages that have been read.
	forget()
	Close() error
}

// A State tells one commit of one file from any other.
type State struct {
	Commits int64
	Serial  int64 // the last given to an object
	Objects int64
	Sum     int64 // of the seals of the entries that hold them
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
	// A schema only gains types and fields, and each time that it does there is a new
	// edition. An object has the fields of the edition in which it was written.
	Edition int64
	Since   [][]int64 // the first edition of each field of each type
	// Toil is told of work as it is done, in units of fuel. It may pause, or panic to give up.
	Toil func(work int64)

	path    string
	store   store
	version uint32
	names   []string // of version 1
	blocks  directory
	mapped  int // bytes read since the store last forgot its pages
}

// Open opens a file to be read or, making it if need be, to be written too.
func Open(path string, write bool, toil func(work int64)) (f *File, err error) {
	f = &File{path: path, Toil: toil}
	if f.store, err = openStore(path, write, toil); err != nil {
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

// passed counts bytes read from the store, whose pages would otherwise all stay in the process.
func (f *File) passed(bytes int) {
	if f.mapped += bytes; f.mapped > 4<<20 {
		f.mapped = 0
		f.store.forget()
	}
	f.Toil(int64(bytes/16) + 1)
}

func versionOf(head bucket) (uint32, error) {
	version := head.Get([]byte(versionKey))
	if len(version) != 4 || binary.BigEndian.Uint32(version) == 0 {
		return 0, ErrDamaged
	}
	n := binary.BigEndian.Uint32(version)
	if n > Version {
		return 0, fmt.Errorf("it has format %d, and this telos reads only up to %d: use a newer telos", n, Version)
	}
	return n, nil
}

func (f *File) readHead(b buckets) (err error) {
	if f.version, err = versionOf(b.head); err != nil {
		return err
	}
	read := func(key string) []byte {
		body, ok := f.unseal([]byte(key), b.head.Get([]byte(key)))
		if !ok {
			err = ErrDamaged
		}
		return body
	}
	state, types := codec.NewReader(read(stateKey)), read(typesKey)
	var rest *codec.Reader
	if f.version == 1 {
		rest = codec.NewReader(read(namesKey))
		f.names = codec.ReadList(rest, rest.Text)
	} else {
		rest = codec.NewReader(read(editionsKey))
		f.Edition = rest.Below(math.MaxInt32)
		f.Since = codec.ReadList(rest, func() []int64 { return codec.ReadList(rest, rest.Int) })
	}
	if f.State = LoadState(state); err != nil || state.End() != nil || rest.End() != nil || f.State.Serial < 0 || f.State.Commits < 0 {
		return ErrDamaged
	}
	if f.Schema, err = schema.Decode(types); err != nil || f.version == 1 && b.objects == nil || f.version > 1 && b.blocks == nil {
		return ErrDamaged
	}
	if edition := f.Edition; f.NoteSchema() != edition && f.version > 1 {
		return ErrDamaged
	}
	return nil
}

// NoteSchema must follow any change to Schema. It returns the edition.
func (f *File) NoteSchema() int64 {
	next := f.Edition + 1
	for i, t := range f.Schema.Types {
		if i == len(f.Since) {
			f.Since = append(f.Since, nil)
		}
		for len(f.Since[i]) < len(t.Fields) {
			f.Since[i], f.Edition = append(f.Since[i], next), next
		}
	}
	return f.Edition
}

func (f *File) writeHead(head bucket, state State) error {
	var stateBody, editions codec.Writer
	state.Save(&stateBody)
	editions.Int(f.Edition)
	codec.WriteList(&editions, f.Since, func(fields []int64) { codec.WriteList(&editions, fields, editions.Int) })
	put := func(key string, value []byte) error {
		if bytes.Equal(head.Get([]byte(key)), value) {
			return nil
		}
		return head.Put([]byte(key), value)
	}
	sealed := func(key string, body []byte) error { return put(key, seal([]byte(key), body)) }
	return errors.Join(
		put(versionKey, binary.BigEndian.AppendUint32(nil, Version)), head.Delete([]byte(namesKey)),
		sealed(stateKey, stateBody.Data), sealed(editionsKey, editions.Data), sealed(typesKey, f.Schema.Encode()))
}

// Serials checks the seals and the count of the objects, and calls visit for each in rising order.
func (f *File) Serials(visit func(serial uint64) error) error {
	found, last := State{Commits: f.State.Commits, Serial: f.State.Serial}, uint64(0)
	err := f.read(&found.Sum, false, func(serial uint64, _ []byte) error {
		if serial <= last || serial > uint64(f.State.Serial) {
			return ErrDamaged
		}
		last, found.Objects = serial, found.Objects+1
		return visit(serial)
	})
	if err == nil && found != f.State {
		return ErrDamaged
	}
	return err
}

// Objects calls visit for each object that Serials gave. It may keep no part of one.
func (f *File) Objects(visit func(serial uint64, body []byte) error) error {
	return f.read(new(int64), true, visit)
}

// read visits every object, with its body if that is wanted, and adds the seals to sum.
func (f *File) read(sum *int64, bodies bool, visit func(serial uint64, body []byte) error) error {
	if err := f.survey(); err != nil {
		return err
	}
	return f.store.transact(false, func(b buckets) error {
		if f.version == 1 {
			return f.readVersion1(b.objects, 0, sum, bodies, visit)
		}
		var entries entries
		for _, block := range f.blocks.live {
			if err := f.readBlock(b.blocks, block, &entries, sum); err != nil {
				return err
			}
			for entries.next() {
				if err := visit(entries.serial, entries.body); err != nil {
					return err
				}
			}
			if entries.damaged {
				return ErrDamaged
			}
		}
		return nil
	})
}
