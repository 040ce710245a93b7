package wasmhost

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"reflect"

	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/contexts"
	"github.com/telos/telos/wasmhost/internal/database"
	"github.com/telos/telos/wasmhost/internal/query"
	"github.com/telos/telos/wasmhost/internal/tabular"
)

// Query answers a question about the root context, such as
//
//	(?name (SUM ?t)) (customer :id ?id :name ?name :country $1) (order :customer ?id :total ?t)
//
// in which $1, $2 and so on stand for args. It yields the rows in order, or one error. The whole
// answer is found first, within the memory limit and at no cost in fuel, so the loop may use the machine.
func (m *Machine) Query(ctx context.Context, text string, args ...any) iter.Seq2[[]any, error] {
	return m.QueryIn(ctx, contexts.Root, text, args...)
}

// QueryIn is Query for another of the database's contexts, given by the ID that View shows.
func (m *Machine) QueryIn(ctx context.Context, contextID int64, text string, args ...any) iter.Seq2[[]any, error] {
	return func(yield func([]any, error) bool) {
		var answer query.Answer
		err := m.question(ctx, contextID, text, args, func(db query.Database, q query.Question) (err error) {
			answer, err = query.Ask(db, q)
			return err
		})
		if err != nil {
			yield(nil, err)
			return
		}
		for message := range answer.Rows {
			d := marshal.Decoder{Reader: wire.NewReader(message), Room: m.messageRoom()}
			v, err := d.Value(nil)
			if row, _ := v.([]any); !yield(row, asLimit(err)) || err != nil {
				return
			}
		}
	}
}

// QueryPlan says how Query would find its answer: a line for each clause, in the order in which they are tried.
func (m *Machine) QueryPlan(ctx context.Context, text string, args ...any) (lines []string, err error) {
	err = m.question(ctx, contexts.Root, text, args, func(db query.Database, q query.Question) (err error) {
		lines, err = query.Explain(db, q)
		return err
	})
	return lines, err
}

func (m *Machine) question(ctx context.Context, contextID int64, text string, args []any, ask func(query.Database, query.Question) error) (err error) {
	var q query.Question
	if q.Items, err = query.Parse(text); err != nil {
		return err
	}
	for i, arg := range args {
		v, err := marshal.FromReflected(reflect.ValueOf(arg))
		if err != nil {
			return fmt.Errorf("argument %d: %w", i+1, err)
		}
		q.Args = append(q.Args, database.AsLisp(v))
	}
	return m.doInDatabase(ctx, func(_ *database.Service, db *database.DB) error {
		seen, err := db.Sight(contextID)
		if err != nil {
			return err
		}
		return ask(seen, q)
	})
}

// doInDatabase runs long work, which ends early if ctx does or if it gathers too much.
func (m *Machine) doInDatabase(ctx context.Context, work func(*database.Service, *database.DB) error) error {
	check := func(held int64) error {
		switch {
		case m.requests.has(wantClose):
			return ErrClosed
		case held > 0 && !m.fits(held):
			return ErrMemory
		default:
			return ctx.Err()
		}
	}
	return m.useDatabase(func(s *database.Service) error {
		if err := check(0); err != nil {
			return err
		}
		return s.Do(check, func(db *database.DB) error { return work(s, db) })
	})
}

// ImportOptions settle what a file leaves open. Each may be left zero.
type ImportOptions struct {
	Separator  rune     // between cells
	Decimal    rune     // '.' or ','
	HeaderLine int      // from 1
	Columns    []string // their names, for a file that has no header, or in place of the one on HeaderLine
}

// Imported tells what Import has stored.
type Imported struct {
	Type   string
	Fields []string // each as "name: Type", if the type has been inferred
	Rows   int
	Notes  []string // on what was passed over, or taken in a way that may surprise
}

// Import adds the rows of CSV, TSV, JSON or JSON Lines to the root context, as records of the named
// type. That is inferred, unless the program or the database has it. After an error nothing has been
// stored; but once all has been read and checked, ctx is no longer heeded. Like Store, it runs no demon and commits nothing.
func (m *Machine) Import(ctx context.Context, typeName string, file io.Reader, o ImportOptions) (Imported, error) {
	var done database.Imported
	err := m.doInDatabase(ctx, func(s *database.Service, _ *database.DB) (err error) {
		done, err = s.Import(contexts.Root, typeName, file, tabular.Options{Separator: o.Separator, Decimal: o.Decimal, HeaderLine: o.HeaderLine, Columns: o.Columns})
		return err
	})
	if err != nil {
		return Imported{}, err
	}
	return Imported(done), nil
}

// QueryDatabase writes the answer to a question about a database file, which it only reads. The
// format is "table", "csv" or "json"; or "plan", for what QueryPlan gives. The file and the answer
// together may take so many bytes of memory, or with 0 any number.
func QueryDatabase(ctx context.Context, w io.Writer, path, text, format string, memory int64) error {
	write, known := query.Formats[format]
	items, err := query.Parse(text)
	if !known && format != "plan" {
		err = fmt.Errorf("%q is not table, csv, json or plan", format)
	}
	if memory <= 0 {
		memory = math.MaxInt64
	}
	if err != nil {
		return err
	}
	q, out := query.Question{Items: items, Strict: true}, bufio.NewWriter(w)
	err = guarded(func() error {
		return database.Question(ctx, path, memory, func(db query.Database) error {
			if known {
				answer, err := query.Ask(db, q)
				if err != nil {
					return err
				}
				return write(out, answer)
			}
			lines, err := query.Explain(db, q)
			for _, line := range lines {
				_, _ = fmt.Fprintln(out, line) // out keeps its first error
			}
			return err
		})
	})
	return errors.Join(memoryError(err), out.Flush())
}
