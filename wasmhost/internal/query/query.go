// Package query answers questions about a database: joins of patterns, with tests,
// negation and grouping. docs/queries.md gives the language.
//
// A question is compiled to clauses over numbered variables (compile.go), the clauses
// are put in the order that the indexes make cheapest (plan.go), and each becomes a loop
// that runs inside the one before (run.go). The answer is sorted, so it does not depend on the plan.
package query

import (
	"fmt"
	"iter"

	"github.com/telos/telos/internal/schema"
	"github.com/telos/telos/internal/wire"
)

// A Database is what one context sees. It does not change while it is questioned.
type Database interface {
	// Types yields the types of object, facts among them.
	Types() iter.Seq[*schema.Type]
	Table(*schema.Type) Table
	// Heads yields the symbols with which facts start.
	Heads() iter.Seq[string]
	// Spend counts work, in units of fuel, and Hold the bytes gathered. Either may pause, or panic to give up.
	Spend(work int64)
	Hold(bytes int64)
}

// A Table is the objects of one type.
type Table interface {
	// Indexed reports whether an Access may have a Key, or a range, at a position.
	Indexed(position int) (keys, ranges bool)
	// Count returns the number of candidates: at least as many as Scan visits.
	Count(*Access) int
	// Scan calls visit for at least the rows that are asked for, until that returns false. It reports whether it came to the end.
	Scan(a *Access, visit func(Row) bool) bool
	// Sample returns one of the candidates, at a fraction of the way through them.
	Sample(a *Access, fraction float64) Row
	// Cell gives a record's field, a fact's element, or one of the positions below.
	Cell(row Row, position int) Cell
}

// A Row is an object in a Table.
type Row uint32

// The positions that are no field or element.
const (
	All    = -1 - iota // in an Access, every row; of a fact, the whole list
	Number             // the object's number
)

// An Access names some of a table's rows: those that have Key at a position or, if that is
// absent, a value from Low to High. A bound may be absent, and the two are numbers or texts alike.
type Access struct {
	Position       int
	Key, Low, High Cell
}

// A Question is a list of terms, and then clauses.
type Question struct {
	Items []wire.Value
	// Args stand for $1, $2 and so on, if there are any.
	Args []wire.Value
	// Strict makes it an error to ask for facts whose head no fact has, even if no other name is near.
	Strict bool
}

// An Answer is a table.
type Answer struct {
	Columns []string
	Rows    iter.Seq[[]byte] // each a list, as a message
}

// A mistake is the panic that carries an error out of compiling or running.
type mistake struct{ error }

func fail(format string, args ...any) { panic(mistake{fmt.Errorf(format, args...)}) }

func catch(err *error) {
	if r := recover(); r != nil {
		m, ok := r.(mistake)
		if !ok {
			panic(r)
		}
		*err = m.error
	}
}

// Ask answers a question.
func Ask(db Database, q Question) (a Answer, err error) {
	defer catch(&err)
	c := compile(db, q)
	results := newResults(db, c.terms)
	r := runner{db: db, frame: make(frame, len(c.variables))}
	r.chain(c.plan(c.clauses, 0), func() bool {
		results.add(r.frame)
		return true
	})()
	for _, t := range c.terms {
		a.Columns = append(a.Columns, t.name)
	}
	a.Rows = results.sorted()
	return a, nil
}

// Explain returns the plan that Ask would follow, a line for each clause.
func Explain(db Database, q Question) (lines []string, err error) {
	defer catch(&err)
	c := compile(db, q)
	return explain(nil, c.plan(c.clauses, 0), ""), nil
}
