// Search does a little more of a long search each time it is run, and keeps the
// paused machine in a file in between. "telos resume" can finish it too.
//
//	go run ./examples/search golomb.snap    # again and again, until it says "finished"
package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

//go:embed golomb.tel
var golomb string

const fuelPerTurn = 20_000_000

// turn goes on with the search in path, or begins it.
func turn(ctx context.Context, path string, out io.Writer) (finished bool, err error) {
	engine, err := wasmhost.NewEngine(ctx)
	if err != nil {
		return false, err
	}
	defer engine.Close(ctx)
	m, err := open(ctx, engine, path, wasmhost.Config{Stdout: out, Limits: wasmhost.Limits{Fuel: fuelPerTurn}})
	if err != nil {
		return false, err
	}
	if m.Paused() {
		_, err = m.Resume(ctx)
	} else {
		err = m.Run(ctx)
	}
	if errors.Is(err, wasmhost.ErrFuel) {
		return false, save(m, path)
	}
	return err == nil, err
}

func open(ctx context.Context, engine *wasmhost.Engine, path string, config wasmhost.Config) (*wasmhost.Machine, error) {
	saved, err := os.ReadFile(path)
	if err == nil {
		return engine.Restore(ctx, bytes.NewReader(saved), config)
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	program, err := lang.Compile(lang.Source{Name: "golomb.tel", Text: golomb})
	if err != nil {
		return nil, err
	}
	return engine.Start(ctx, program, config)
}

// save renames a whole new file into place, so a crash leaves the last turn's.
func save(m *wasmhost.Machine, path string) error {
	f, err := os.Create(path + ".new")
	if err != nil {
		return err
	}
	if err := errors.Join(m.Snapshot(f), f.Sync(), f.Close()); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: search SNAPSHOT")
	}
	switch finished, err := turn(context.Background(), os.Args[1], os.Stdout); {
	case err != nil:
		log.Fatal(err)
	case finished:
		fmt.Println("finished")
	default:
		fmt.Println("paused: run me again")
	}
}
