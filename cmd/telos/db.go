package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/telos/telos/wasmhost"
)

type dbCommand struct {
	Show   dbShowCommand   `cmd:"" default:"withargs" help:"Show the types in a database file, or with --json all that it holds. The word show may be left out."`
	Import dbImportCommand `cmd:"" help:"Store the rows of a CSV, TSV, JSON or JSON Lines file as records."`
	Query  dbQueryCommand  `cmd:"" help:"Answer a question about the records and facts in a database file."`
}

func (dbCommand) Help() string {
	return `Examples:

    telos db stock.db
    telos db stock.db --json
    telos db import shop.db customer.csv
    telos db query shop.db '(?name) (customer :name ?name :country "SE")'`
}

type dbShowCommand struct {
	File string `arg:"" help:"A file that an import, or a run with --db, wrote."`
	JSON bool   `name:"json" help:"Write every type and object, as JSON."`
}

func (dbShowCommand) Help() string {
	return "Examples:\n\n    telos db stock.db\n    telos db stock.db --json"
}

func warnOf(database string) {
	if warning := wasmhost.DatabaseWarning(database); warning != "" {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
}

func (c *dbShowCommand) Run() error {
	if warnOf(c.File); c.JSON {
		return wasmhost.ExportDatabase(os.Stdout, c.File)
	}
	return wasmhost.SummarizeDatabase(os.Stdout, c.File)
}

// dbLimits are the flags of the commands that load a database and run no program.
type dbLimits struct {
	Memory  byteSize `default:"4GiB" placeholder:"SIZE" help:"Limit on memory (default 4GiB)."`
	Timeout duration `placeholder:"TIME" help:"Limit on time, such as 2s or 1m30s."`
}

// within runs do, and names any limit that ends it.
func (l *dbLimits) within(do func(context.Context, *machineFlags) error) error {
	ctx, flags := context.Background(), &machineFlags{Memory: l.Memory, Timeout: l.Timeout}
	if l.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(l.Timeout))
		defer cancel()
	}
	flags.fitAddressSpace()
	collectForLoading(int64(flags.Memory))
	err := do(ctx, flags)
	if errors.Is(err, wasmhost.ErrMemory) || errors.Is(err, context.DeadlineExceeded) {
		return flags.stopped(err)
	}
	return err
}

type dbQueryCommand struct {
	File   string `arg:"" name:"db" help:"The database file."`
	Query  string `arg:"" help:"A list of terms, and then clauses."`
	Format string `enum:"table,csv,json" default:"table" help:"How to write the rows: table, csv or json."`
	Plan   bool   `help:"Say how the answer would be found, and find none."`
	dbLimits
}

func (dbQueryCommand) Help() string {
	return `A clause is a pattern, (TEST form) or (NOT clause). A term is a variable, or (COUNT), or SUM, MIN, MAX or AVG of a variable. Examples:

    telos db query shop.db '(?name) (customer :name ?name :country "SE")'
    telos db query shop.db '(?id ?t) (order :id ?id :total ?t) (TEST (< 100 ?t 200))' --format csv
    telos db query shop.db '(?name (SUM ?t)) (customer :id ?c :name ?name) (order :customer ?c :total ?t)'`
}

func (c *dbQueryCommand) Run() error {
	if warnOf(c.File); c.Plan {
		c.Format = "plan"
	}
	return c.within(func(ctx context.Context, flags *machineFlags) error {
		pulse, config := startPulse(), wasmhost.Config{Stdout: os.Stdout}
		defer pulse.stop()
		pulse.tell(func() string { return "searching" })
		pulse.share(&config)
		return wasmhost.QueryDatabase(ctx, config.Stdout, c.File, c.Query, c.Format, int64(flags.Memory))
	})
}
