// Command telos-worker is a Temporal worker that runs Telos programs as workflows.
package main

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/alecthomas/kong"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/log"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/telos/telos/internal/quantity"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/temporal"
)

const description = `A Temporal worker that runs Telos programs as workflows, until it is interrupted.

Examples:

    telos-worker --signal ask claim.lisp
    temporal workflow start --type telos --task-queue telos -w claim-1 --input '{"program":"claim","call":"approve","args":[120]}'
    temporal workflow query -w claim-1 --name status
    temporal workflow signal -w claim-1 --name answer --input '{"id":1,"value":true}'`

type flags struct {
	Files []string `arg:"" name:"file" help:"A program: one source file, or what \"telos build\" wrote. Its name is the file's, without the extension."`

	Signal   []string `placeholder:"NAME" help:"Calls of this function wait for the signal \"answer\"."`
	Activity []string `placeholder:"NAME=QUEUE" help:"Calls of this function are activities, which the workers of that task queue serve."`

	Address   string `default:"127.0.0.1:7233" env:"TEMPORAL_ADDRESS" help:"The Temporal server (default ${default})."`
	Namespace string `default:"default" env:"TEMPORAL_NAMESPACE" help:"Its namespace."`
	TaskQueue string `default:"telos" help:"The task queue to serve (default ${default})."`
	Store     string `default:"telos-store" placeholder:"DIR" help:"The folder for programs and large snapshots, which all workers share (default ${default})."`

	Memory    quantity.Size  `default:"1GiB" placeholder:"SIZE" help:"Limit on a run's memory (default ${default})."`
	Fuel      quantity.Count `placeholder:"N" help:"Limit on a run's work."`
	MaxOutput quantity.Size  `placeholder:"SIZE" help:"Limit on all that a run writes."`

	Jobs       quantity.Count    `placeholder:"N" help:"How many stretches to run at once (default: one for each core)."`
	Heartbeat  quantity.Duration `placeholder:"TIME" help:"How long a worker may be silent before another gets its stretch (default 20s)."`
	Checkpoint quantity.Duration `placeholder:"TIME" help:"How long a program may compute before it is saved (default 1m)."`
	Cache      string            `placeholder:"DIR" help:"A folder in which to keep machine code, for a quicker start."`
}

func main() {
	var f flags
	parser := kong.Must(&f, kong.Name("telos-worker"), kong.Description(description), kong.ConfigureHelp(kong.HelpOptions{WrapUpperBound: 120}))
	_, err := parser.Parse(os.Args[1:])
	exitOn(err, 2)
	options, err := f.options()
	exitOn(err, 2)
	exitOn(f.serve(options), 1)
}

func exitOn(err error, status int) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "telos-worker:", err)
		os.Exit(status)
	}
}

func (f *flags) options() (temporal.Options, error) {
	o := temporal.Options{
		Programs: map[string]*lang.Program{}, Signals: f.Signal, Activities: map[string]workflow.ActivityOptions{},
		Store: temporal.Folder(f.Store), Heartbeat: time.Duration(f.Heartbeat), Checkpoint: time.Duration(f.Checkpoint),
		Config: wasmhost.Config{
			Clock:  time.Now,
			Limits: wasmhost.Limits{Memory: int64(f.Memory), Fuel: int64(f.Fuel), Output: int64(f.MaxOutput)},
		},
	}
	for _, word := range f.Activity {
		name, queue, _ := strings.Cut(word, "=")
		if name == "" || queue == "" || queue == f.TaskQueue {
			return o, fmt.Errorf("--activity %s: give a name, and the task queue of the other workers that serve it, as in --activity pay=bank", word)
		}
		o.Activities[name] = workflow.ActivityOptions{TaskQueue: queue}
	}
	for _, path := range f.Files {
		name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		if o.Programs[name] != nil {
			return o, fmt.Errorf("two programs are named %s", name)
		}
		program, err := readProgram(path)
		if err != nil {
			return o, err
		}
		o.Programs[name] = program
	}
	return o, nil
}

func readProgram(path string) (*lang.Program, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if !strings.EqualFold(filepath.Ext(path), ".wasm") {
		return lang.Compile(lang.Source{Name: path, Text: string(data)})
	}
	program, err := lang.Load(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return program, nil
}

func (f *flags) serve(o temporal.Options) error {
	ctx := context.Background()
	engine, err := wasmhost.NewEngine(ctx, wasmhost.WithCache(f.Cache))
	if err != nil {
		return err
	}
	defer engine.Close(ctx)
	logger := log.NewStructuredLogger(slog.New(slog.NewTextHandler(os.Stderr, nil)))
	c, err := client.Dial(client.Options{HostPort: f.Address, Namespace: f.Namespace, Logger: logger})
	if err != nil {
		return fmt.Errorf("no Temporal server answers at %s (\"temporal server start-dev\" starts one): %w", f.Address, err)
	}
	defer c.Close()
	jobs := int(f.Jobs)
	if jobs == 0 {
		jobs = runtime.GOMAXPROCS(0)
	}
	// A worker takes no more stretches than it has cores for, and so leaves the rest to others.
	// Left alone, the SDK would hold a heartbeat back until it was nearly late.
	w := worker.New(c, f.TaskQueue, worker.Options{MaxConcurrentActivityExecutionSize: jobs, MaxHeartbeatThrottleInterval: time.Second})
	if err := temporal.Register(w, engine, o); err != nil {
		return err
	}
	return w.Run(worker.InterruptCh())
}
