package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/internal/byhand"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// externalFlags name the functions whose calls wait for "telos resume --answer".
type externalFlags struct {
	External []string `placeholder:"NAME" help:"Calls of this function wait for an answer. When nothing can run, the run pauses into --snapshot."`
}

// funcs returns a Go function for each name, and for each of those that a snapshot had.
func (f *externalFlags) funcs(earlier []string) ffi.Funcs {
	return byhand.Funcs(slices.Concat(earlier, f.External))
}

// checkDeclared wants a flag for each routine that a TELOS program declares external.
func (f *externalFlags) checkDeclared(program *lang.Program) error {
	for _, s := range image.Of((*image.Program)(program)).Externals {
		if !slices.ContainsFunc(f.External, func(name string) bool { return strings.EqualFold(name, s.Name) }) {
			return fmt.Errorf("the program declares %s external, but no Go function has that name; with --external %[1]s its calls wait for an answer", s.Name)
		}
	}
	return nil
}

// restore makes a machine from a snapshot in a file, or on standard input if that is "-".
func (f *externalFlags) restore(ctx context.Context, e *wasmhost.Engine, path string, config wasmhost.Config) (*wasmhost.Machine, error) {
	data, err := readSnapshot(path)
	var label image.Label
	if err == nil {
		label, err = image.ReadLabel(data)
	}
	if err != nil {
		return nil, fileError(path, err)
	}
	config.Funcs = f.funcs(label.Funcs)
	m, err := e.Restore(ctx, bytes.NewReader(data), config)
	if errors.Is(err, wasmhost.ErrMemory) {
		return nil, err
	}
	return m, fileError(path, err)
}

// readSnapshot reads no further than the start of a file that is none, which may have no end.
func readSnapshot(path string) (_ []byte, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, err
		}
		defer file.Close()
	}
	var data bytes.Buffer
	if _, err = data.ReadFrom(io.LimitReader(file, int64(len(image.SnapshotMagic)))); err == nil && data.String() == image.SnapshotMagic {
		_, err = data.ReadFrom(io.LimitReader(file, 3*image.MaxMemory))
	}
	return data.Bytes(), err
}

// answerFlags answer the calls that a snapshot waits for.
type answerFlags struct {
	Answer []string `placeholder:"ID=JSON" sep:"none" help:"Give a waiting call its value. It may be repeated."`
	Fail   []string `placeholder:"ID=TEXT" sep:"none" help:"Give a waiting call an error, which the program may handle."`
}

func (f *answerFlags) give(m *wasmhost.Machine) error {
	for _, word := range f.Answer {
		id, text, ok := splitAnswer(word)
		if !ok || !json.Valid([]byte(text)) {
			return fmt.Errorf(`--answer %s: give an ID and JSON, as in --answer 1=42 or --answer '1="yes"'`, word)
		}
		if err := m.Answer(id, byhand.Value(text), nil); err != nil {
			return fmt.Errorf("--answer %s: %w", word, err)
		}
	}
	for _, word := range f.Fail {
		id, text, ok := splitAnswer(word)
		if !ok {
			return fmt.Errorf("--fail %s: give an ID and a message, as in --fail '1=no stock'", word)
		}
		if err := m.Answer(id, nil, errors.New(text)); err != nil {
			return fmt.Errorf("--fail %s: %w", word, err)
		}
	}
	return nil
}

func splitAnswer(word string) (id int64, text string, ok bool) {
	number, text, found := strings.Cut(word, "=")
	id, err := strconv.ParseInt(number, 10, 64)
	return id, text, found && err == nil
}

// waiting is how a run ends that waits for answers.
func (f *runFlags) waiting(m *wasmhost.Machine, args arguments) error {
	calls := slices.DeleteFunc(m.Pending(), func(c wasmhost.PendingCall) bool { return !c.Due.IsZero() })
	if len(calls) == 0 {
		return &exit{statusFailed, "telos: " + wasmhost.ErrPending.Error()}
	}
	what := fmt.Sprintf("call %d, of %s", calls[0].ID, calls[0].Name)
	if len(calls) > 1 {
		what += fmt.Sprintf(", and %d more", len(calls)-1)
	}
	if f.Snapshot == "" {
		return &exit{statusFailed, fmt.Sprintf("telos: the program waits for %s; give --snapshot FILE, so that it can be answered later", what)}
	}
	if err := replaceFile(f.Snapshot, m.Snapshot); err != nil {
		return &exit{statusFailed, fmt.Sprintf("telos: cannot save the paused run: %v", err)}
	}
	next := f.resumption(args, "--snapshot", f.Snapshot, "--answer", fmt.Sprintf("%d=JSON", calls[0].ID))
	return &exit{statusPaused, fmt.Sprintf("telos: waiting for %s; paused. To go on: %s", what, next)}
}

type pendingCommand struct {
	File string `arg:"" name:"snapshot" help:"What an earlier --snapshot wrote."`
}

func (*pendingCommand) Help() string {
	return `Examples:

    telos run --external ask --snapshot order.snap order.lisp
    telos pending order.snap
    telos resume order.snap --snapshot order.snap --answer '1="yes"'`
}

// A listedCall is a pending call as the command prints it.
type listedCall struct {
	ID   int64     `json:"id"`
	Name string    `json:"name"`
	Args []any     `json:"args"`
	Due  time.Time `json:"due,omitzero"`
}

func (c *pendingCommand) Run() error {
	ctx := context.Background()
	e, err := wasmhost.NewEngine(ctx, wasmhost.WithCache(cacheDir()))
	if err != nil {
		return err
	}
	m, err := new(externalFlags).restore(ctx, e, c.File, wasmhost.Config{Limits: wasmhost.Limits{Memory: math.MaxInt64}})
	if err != nil {
		return err
	}
	listed := []listedCall{}
	for _, call := range m.Pending() {
		listed = append(listed, listedCall{call.ID, call.Name, call.Args, call.Due.UTC()})
	}
	out := json.NewEncoder(os.Stdout)
	out.SetEscapeHTML(false)
	return out.Encode(listed)
}
