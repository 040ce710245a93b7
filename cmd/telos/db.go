package main

import (
	"fmt"
	"os"

	"github.com/telos/telos/wasmhost"
)

type dbCommand struct {
	File string `arg:"" help:"A file that a run with --db wrote."`
	JSON bool   `name:"json" help:"Write every type and object, as JSON."`
}

func (dbCommand) Help() string {
	return "Examples:\n\n    telos db stock.db\n    telos db stock.db --json"
}

func (c *dbCommand) Run() error {
	if warning := wasmhost.DatabaseWarning(c.File); warning != "" {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
	if c.JSON {
		return wasmhost.ExportDatabase(os.Stdout, c.File)
	}
	return wasmhost.SummarizeDatabase(os.Stdout, c.File)
}
