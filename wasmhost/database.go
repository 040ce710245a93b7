package wasmhost

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/database"
	"github.com/telos/telos/wasmhost/internal/dbfile"
	"github.com/telos/telos/wasmhost/internal/service"
)

// An ObjectID is the number of a database object, which lasts in its file. It
// is also how Go sees a DB-> pointer; 0 is Nil.
type ObjectID int64

// Facts is the type name under which Store and Objects take Lisp's facts.
const Facts = schema.Facts

func (m *Machine) database() *database.Service {
	s, _ := (*host)(m).Service(service.Database).(*database.Service)
	return s
}

// openDatabase opens the configured file, so that its faults are known at the start.
func (m *Machine) openDatabase() error {
	if m.config.Database == "" {
		return nil
	}
	return memoryError(m.database().Open(database.Opener{Write: true, Fits: m.fits, Check: m.ctx.Err}))
}

// committing reports whether a computation has ended, and the commit that follows it has been paused.
func (m *Machine) committing() bool {
	return m.services[service.Database] != nil && m.database().Unfinished()
}

// pauseCommit keeps the result where a copy of the machine will have it too, and says why it paused.
func (m *Machine) pauseCommit(result int) error {
	m.paused, m.result, m.inbox = true, result, bytes.Clone(m.received)
	if m.requests.has(wantAbort) {
		return ErrAborted // the next use of the machine drops it
	}
	return cmp.Or(m.ctx.Err(), ErrClosed)
}

func memoryError(err error) error {
	if errors.Is(err, database.ErrNoRoom) {
		return fmt.Errorf("%w: %w", ErrMemory, err)
	}
	return err
}

func (m *Machine) useDatabase(use func(*database.Service) error) error {
	if err := m.lock(); err != nil {
		return err
	}
	defer m.unlock()
	return guarded(func() error {
		s := m.database()
		defer m.publishStats()
		defer s.Settle()
		return memoryError(use(s))
	})
}

// Store adds each element of a slice to the root context, as an object of the
// named type, and returns their numbers. Fields match as for ffi.Decode; one
// that the element lacks is zero, and one that the type lacks is an error.
// After an error nothing has been stored. No demon runs.
func (m *Machine) Store(typeName string, slice any) (ids []ObjectID, err error) {
	items := reflect.ValueOf(slice)
	if items.Kind() != reflect.Slice {
		return nil, fmt.Errorf("cannot store %T: it is not a slice", slice)
	}
	err = m.useDatabase(func(s *database.Service) error {
		item := func(i int) (wire.Value, error) { return marshal.FromReflected(items.Index(i)) }
		serials, err := s.DB().Write(typeName, items.Len(), item, m.fits)
		for _, serial := range serials {
			ids = append(ids, ObjectID(serial))
		}
		return err
	})
	return ids, err
}

// Objects sets the slice that target points to to the root context's objects of
// the named type, in the order in which FindEach gives them, and returns their
// numbers. Elements are filled as by ffi.Decode.
func (m *Machine) Objects(typeName string, target any) (ids []ObjectID, err error) {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.Elem().Kind() != reflect.Slice {
		return nil, fmt.Errorf("cannot read objects into %T: it is not a pointer to a slice", target)
	}
	items := reflect.Zero(pointer.Elem().Type())
	err = m.useDatabase(func(s *database.Service) error {
		return s.DB().Read(typeName, m.config.Limits.Memory, func(serial uint64, v wire.Value) error {
			item, err := marshal.ToGo(&v)
			if err == nil {
				ids, items = append(ids, ObjectID(serial)), reflect.Append(items, reflect.Zero(items.Type().Elem()))
				err = ffi.Decode(item, items.Index(items.Len()-1).Addr().Interface())
			}
			if err != nil {
				return fmt.Errorf("object %d: %w", serial, err)
			}
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	pointer.Elem().Set(items)
	return ids, nil
}

// Commit writes the root context's changes to Config.Database, as each Run or
// Call that ends well does. Without a file it does nothing.
func (m *Machine) Commit() error { return m.useDatabase((*database.Service).Commit) }

// SummarizeDatabase writes the types in a database file, and how many objects each has.
func SummarizeDatabase(w io.Writer, path string) error {
	return showDatabase(w, path, (*database.DB).WriteSummary)
}

// ExportDatabase writes all that a database file holds, as JSON.
func ExportDatabase(w io.Writer, path string) error {
	return showDatabase(w, path, (*database.DB).WriteJSON)
}

// DatabaseWarning says what may have been lost from a database file that still
// opens, or is "". A machine that opens such a file writes this to its Stderr.
func DatabaseWarning(path string) string { return dbfile.Warning(path) }

func showDatabase(w io.Writer, path string, show func(*database.DB, *bufio.Writer) error) error {
	return guarded(func() error {
		db, err := database.Inspect(context.Background(), path)
		if err != nil {
			return err
		}
		out := bufio.NewWriter(w)
		return errors.Join(show(db, out), out.Flush())
	})
}
