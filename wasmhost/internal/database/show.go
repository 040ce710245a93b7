package database

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/query"
)

// maxInspected bounds the memory that showing a file may take.
const maxInspected = 16 << 30

// Inspect loads a file as it describes itself, and lets go of it.
func Inspect(ctx context.Context, path string) (*DB, error) {
	db, backing, err := Opener{Fits: func(bytes int64) bool { return bytes <= maxInspected }, Check: ctx.Err}.Open(path, schema.New())
	if err != nil {
		return nil, err
	}
	return db, backing.Close()
}

// Question loads a file, and gives ask its root context. It gives up if ctx ends, or if all takes more than so many bytes.
func Question(ctx context.Context, path string, memory int64, ask func(query.Database) error) (err error) {
	db, backing, err := Opener{Fits: func(bytes int64) bool { return bytes <= memory }, Check: ctx.Err}.Open(path, schema.New())
	if err == nil {
		err = backing.Close()
	}
	if err != nil {
		return err
	}
	defer func() {
		if r := recover(); r != nil {
			stopped, ok := r.(refusal)
			if err = stopped.error; !ok {
				panic(r)
			}
		}
	}()
	db.pause = func() {
		if db.work = 0; ctx.Err() != nil {
			panic(refusal{ctx.Err()})
		} else if db.held > memory-db.bytes {
			panic(refusal{ErrNoRoom})
		}
	}
	return ask(sight{db, contexts.Root})
}

// shown returns the types of object, and then the other records, each by name.
// The patterns that the compiler makes are left out.
func (db *DB) shown() []*schema.Type {
	types := slices.DeleteFunc(slices.Clone(db.schema.Types), func(t *schema.Type) bool {
		return !t.Named() || !t.Top && (t.Kind != schema.Record || strings.HasPrefix(t.Name, "(")) ||
			t.Kind == schema.Fact && db.tables[t.ID].versions == 0
	})
	slices.SortFunc(types, func(a, b *schema.Type) int {
		return cmp.Or(cmp.Compare(truth(b.Top), truth(a.Top)), cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)))
	})
	return types
}

func counted(n uint32, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// WriteSummary writes each type, with its fields and the number of its objects.
func (db *DB) WriteSummary(w *bufio.Writer) error {
	var b strings.Builder
	for _, t := range db.shown() {
		switch n := db.tables[t.ID].versions; {
		case t.Kind == schema.Fact:
			b.WriteString("Lisp: " + counted(n, "fact") + "\n")
		case t.Top:
			b.WriteString(t.Name + ": " + counted(n, "object") + "\n")
		default:
			b.WriteString(t.Name + ": part of other objects\n")
		}
		if t.Kind == schema.Array {
			b.WriteString("  " + t.String() + "\n")
		}
		for _, f := range t.Fields {
			b.WriteString("  " + f.Name + ": " + f.Type.String())
			switch {
			case f.Sequencer:
				b.WriteString(" Sequencer")
			case f.Index:
				b.WriteString(" Index")
			}
			if len(f.Labels) > 0 {
				b.WriteString(" (in a variant of " + t.Fields[f.Tag].Name + ")")
			}
			b.WriteString("\n")
		}
	}
	_, err := w.WriteString(cmp.Or(b.String(), "no objects\n"))
	return err
}
