// Generate rebuilds the base images, by running each core that has a Lisp on the library.
// It runs at the module's root, after the cores are generated.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/telos/telos/internal/abi"
	"github.com/telos/telos/internal/guest"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/reference/extract"
	"github.com/telos/telos/internal/source"
	"github.com/telos/telos/internal/tuning"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/lang/lisp"
	"github.com/telos/telos/wasmhost"
)

// enoughFuel ends a library that would load for ever.
const enoughFuel = 1 << 30

func main() {
	ctx, second := context.Background(), make(chan error)
	go func() { second <- generate(ctx, "mixed", lisp.Mixed) }()
	if err := errors.Join(generate(ctx, "lisp", lisp.Plain), <-second); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func generate(ctx context.Context, name string, core *lisp.Core) error {
	files, err := library()
	if err != nil {
		return err
	}
	boot, err := core.Bootstrap(files)
	if err != nil {
		return err
	}
	snapshot, err := run(ctx, boot)
	if err != nil {
		return err
	}
	base, err := image.DecodeSnapshot(snapshot)
	if err != nil {
		return err
	}
	last := base.Data[len(base.Data)-1]
	end := int64(last.Address) + int64(len(last.Bytes)) + abi.Slack
	base.Memory = (end/guest.PageSize + 1) * guest.PageSize
	base.State, base.Sources, base.Modules[0] = nil, nil, []byte(name+".wasm")
	return os.WriteFile(filepath.Join("runtime", "generated", name+".image"), image.EncodeSnapshot(base), 0o644)
}

func library() (files []*source.File, err error) {
	paths, err := filepath.Glob(filepath.Join("runtime", "library", "*.lisp"))
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		files = append(files, source.NewFile(filepath.ToSlash(path), source.Decode(string(text))))
	}
	parameters, err := parameterTable()
	return append(files, parameters), err
}

// parameterTable returns a file that tells ARGLIST the parameters of each name in the library.
func parameterTable() (*source.File, error) {
	entries, err := extract.Lisp(os.DirFS("."))
	var lines strings.Builder
	for _, e := range entries {
		if !e.Variable {
			lines.WriteString("\n" + e.Names[0] + " " + e.Parameters)
		}
	}
	return source.NewFile("parameters", `(SETQ %PARAMETERS "`+strings.ReplaceAll(lines.String(), `\`, `\\`)+`")`), err
}

func run(ctx context.Context, boot *image.Image) (snapshot []byte, err error) {
	engine, err := wasmhost.NewEngine(ctx, tuning.Eager)
	if err != nil {
		return nil, err
	}
	defer engine.Close(ctx)
	config := wasmhost.Config{Stdout: os.Stderr, Limits: wasmhost.Limits{Fuel: enoughFuel}}
	m, err := engine.Start(ctx, (*lang.Program)(image.Seal(boot)), config)
	if err != nil {
		return nil, err
	}
	if err := m.Run(ctx); err != nil {
		return nil, err
	}
	var saved bytes.Buffer
	err = m.Snapshot(&saved)
	return saved.Bytes(), err
}
