// Approval runs a workflow that waits for people. Between their answers no process
// runs, and all that is left of it is a file of a few kilobytes.
//
//	go run ./examples/approval expense.snap        # begins, and says who is asked
//	go run ./examples/approval expense.snap yes    # or no; again, until it has finished
package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

//go:embed expense.lisp
var workflow string

// turn begins the workflow if there is no answer, and otherwise goes on with the one in path.
func turn(ctx context.Context, path, answer string, out io.Writer) error {
	program, err := lang.Compile(lang.Source{Name: "expense.lisp", Text: workflow})
	if err != nil {
		return err
	}
	engine, err := wasmhost.NewEngine(ctx)
	if err != nil {
		return err
	}
	defer engine.Close(ctx)
	ask := func(who, what string, amount int) (bool, error) {
		fmt.Fprintf(out, "to the %s: may we pay %d for the %s?\n", who, amount, what)
		return false, wasmhost.ErrPending
	}
	config := wasmhost.Config{Stdout: out, Funcs: ffi.Funcs{"ask": ask}}

	var m *wasmhost.Machine
	if answer == "" {
		if m, err = engine.Start(ctx, program, config); err == nil {
			err = m.Run(ctx)
		}
	} else if m, err = restore(ctx, engine, program, path, config); err == nil {
		if err = m.Answer(m.Pending()[0].ID, answer == "yes", nil); err == nil {
			_, err = m.Resume(ctx)
		}
	}
	switch {
	case errors.Is(err, wasmhost.ErrPending):
		return save(m, path)
	case err == nil:
		fmt.Fprintln(out, "finished")
		return os.Remove(path)
	default:
		return err
	}
}

func restore(ctx context.Context, engine *wasmhost.Engine, program *lang.Program, path string, config wasmhost.Config) (*wasmhost.Machine, error) {
	saved, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return engine.RestoreSmall(ctx, program, bytes.NewReader(saved), config)
}

// save renames a whole new file into place, so a crash leaves the last turn's.
func save(m *wasmhost.Machine, path string) error {
	f, err := os.Create(path + ".new")
	if err != nil {
		return err
	}
	if err := errors.Join(m.SnapshotSmall(f), f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

func main() {
	args := append(os.Args[1:], "")
	if len(args) < 2 || len(args) > 3 || args[1] != "" && args[1] != "yes" && args[1] != "no" {
		log.Fatal("usage: approval SNAPSHOT [yes|no]")
	}
	if err := turn(context.Background(), args[0], args[1], os.Stdout); err != nil {
		log.Fatal(err)
	}
}
