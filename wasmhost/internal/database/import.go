package database

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/telos/telos/internal/fields"
	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/files"
	"github.com/telos/telos/wasmhost/internal/service"
	"github.com/telos/telos/wasmhost/internal/tabular"
)

// Imported tells what an import has stored.
type Imported struct {
	Type   string
	Fields []string // each as "name: Type", if the type is new
	Rows   int
	Notes  []string
}

// importFile takes the request (file type option value…) of a program. The type may be NIL.
func (s *Service) importFile(c contexts.Context, request []wire.Value) (int64, error) {
	if len(request) < 2 || len(request)%2 == 1 || request[0].Text == "" {
		return 0, errors.New("an import takes the name of a file, a type, and options each with a value")
	}
	name, typeName := request[0].Text, cmp.Or(request[1].Text, stem(request[0].Text))
	if request[1].Kind == wire.Int {
		typeName = s.typ(request[1].Int).Name
	}
	o, err := importOptions(request[2:])
	if err != nil {
		return 0, err
	}
	s.db.spend(files.NameFuel(name))
	granted, _ := s.host.Service(service.Files).(*files.Service)
	file, err := granted.OpenToRead(name)
	if err != nil {
		return 0, err
	}
	defer file.Close()
	done, err := s.Import(c, typeName, file, o)
	if err != nil {
		return 0, fmt.Errorf("cannot import %s: %w", name, err)
	}
	return int64(done.Rows), nil
}

// stem returns a file's name without its folder and extension.
func stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func importOptions(pairs []wire.Value) (o tabular.Options, err error) {
	for pair := range slices.Chunk(pairs, 2) {
		character, size := utf8.DecodeRuneInString(pair[1].Text)
		single := size > 0 && size == len(pair[1].Text)
		switch option := strings.ToUpper(strings.TrimPrefix(pair[0].Text, ":")); {
		case option == "SEPARATOR" && single:
			o.Separator = character
		case option == "DECIMAL" && single:
			o.Decimal = character
		case option == "HEADER" && pair[1].Kind == wire.Int && pair[1].Int > 0 && pair[1].Int < math.MaxInt32:
			o.HeaderLine = int(pair[1].Int)
		case option == "COLUMNS" && pair[1].Kind == wire.List:
			for _, name := range pair[1].Items {
				o.Columns = append(o.Columns, name.Text)
			}
		default:
			return o, errors.New("an import's options are :SEPARATOR and :DECIMAL with a character, :HEADER with a line, and :COLUMNS with a list of names")
		}
	}
	return o, nil
}

// Import stores a file's rows in a context as records, or after an error none. The type is inferred
// unless the database knows it. It must run as a task, which may be dropped until all has been read.
func (s *Service) Import(c contexts.Context, typeName string, file io.Reader, o tabular.Options) (done Imported, err error) {
	db := s.db
	t := db.recordType(typeName)
	switch {
	case t == nil && tabular.Identifier(typeName) == "":
		return done, fmt.Errorf("%q will not do as the name of a type", typeName)
	case t != nil && t.Kind != schema.Record:
		return done, fmt.Errorf("the type %s is no record", t.Name)
	}
	o.Whole = func(key string) bool { return t != nil && fieldNamed(t, key) >= 0 }
	o.Progress = func(work, bytes int64) {
		db.held += bytes
		db.spend(work)
	}
	sheet, err := tabular.Read(file, o)
	if err != nil {
		return done, err
	}
	done = Imported{Rows: sheet.Rows, Notes: sheet.Notes}
	layouts := db // which has the type
	if t == nil || !t.Top {
		if layouts, t, err = db.withType(t, tabular.Identifier(typeName), sheet, &done); err != nil {
			return done, err
		}
	}
	done.Type = t.Name
	values, err := db.layOutRows(layouts, t, sheet, &done)
	if err != nil {
		return done, err
	}
	if uint64(max(db.objects.Len(), db.versions.Len()))+uint64(values.Len()) >= 1<<slotBits {
		return done, errFull
	}
	db.spend(stepWork) // so that the limits are looked at once more
	if layouts != db && s.backing != nil {
		if err := s.backing.reconcile(layouts.schema); err != nil {
			return done, err
		}
	}
	db.indivisibly(func() {
		if db.held, db.changing = 0, true; layouts != db {
			db.schema = layouts.schema
			db.prepare()
		}
		for i := range values.Len() {
			db.spend(0)
			db.store(c, *values.At(i))
		}
	})
	return done, nil
}

// recordType returns the named type, or nil. A name matches as a field's does.
func (db *DB) recordType(name string) *schema.Type {
	if t := db.schema.Lookup(name); t != nil {
		return t
	}
	key := fields.Key(tabular.Identifier(name))
	if i := slices.IndexFunc(db.schema.Types, func(t *schema.Type) bool { return t.Named() && fields.Key(t.Name) == key }); i >= 0 {
		return db.schema.Types[i]
	}
	return nil
}

func fieldNamed(t *schema.Type, name string) int {
	if i := t.Field(name); i >= 0 {
		return i
	}
	key := fields.Key(name)
	return slices.IndexFunc(t.Fields, func(f schema.Field) bool { return fields.Key(f.Name) == key })
}
