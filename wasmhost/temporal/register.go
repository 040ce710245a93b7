// Package temporal runs Telos programs as Temporal workflows, so that a run
// outlives any one worker.
//
// The workflow never runs the program. Each stretch of the program, from one wait
// to the next, is an activity that takes a snapshot and gives another. The workflow
// holds the latest, and turns what the program waits for into what Temporal has: an
// activity, a signal or a timer. Queues, retries and scheduling are all Temporal's.
package temporal

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// Options say what a worker runs, and what the programs may use. Give the same to every worker of a task queue.
type Options struct {
	// Programs may be started, by these names. A run keeps the program that it started with.
	Programs map[string]*lang.Program
	// Signals name the functions whose calls wait for an AnswerSignal.
	Signals []string
	// Activities name the functions whose calls are Temporal activities of the same name, which any
	// worker may serve. Options with neither a start-to-close nor a schedule-to-close timeout get a minute as the first.
	Activities map[string]workflow.ActivityOptions
	// Config is that of each stretch. Its limits are for a whole run. It may have no Stdin and no Database.
	// Its Funcs are called within the stretch, and so again if that is retried.
	Config wasmhost.Config
	// Store keeps programs and large snapshots. If nil, it is Folder("telos-store").
	Store Store
	// Heartbeat is how long a worker may be silent before Temporal gives its stretch to another. If 0, it is 20 s.
	Heartbeat time.Duration
	// Checkpoint is how long a program may compute before it is saved, and so the most that is lost with a worker. If 0, it is a minute.
	Checkpoint time.Duration
}

// Register has a worker serve the workflow, and run its stretches on an engine, which must outlast it.
func Register(w worker.Registry, engine *wasmhost.Engine, o Options) error {
	r, err := newRunner(engine, o)
	if err != nil {
		return err
	}
	w.RegisterWorkflowWithOptions(r.workflow, workflow.RegisterOptions{Name: Workflow})
	w.RegisterActivityWithOptions(r.stretch, activity.RegisterOptions{Name: stretchActivity})
	w.RegisterActivityWithOptions(r.batch, activity.RegisterOptions{Name: batchActivity})
	return nil
}

// A runner is the part of a worker that serves Telos.
type runner struct {
	Options  // with defaults filled in, and a function in Config for each signal and activity
	engine   *wasmhost.Engine
	programs *programs
}

func newRunner(engine *wasmhost.Engine, o Options) (*runner, error) {
	switch limits := o.Config.Limits; {
	case engine == nil:
		return nil, errors.New("a worker needs an engine")
	case o.Config.Stdin != nil || o.Config.Database != "":
		return nil, errors.New("a run moves between workers, so it can have no Stdin and no Database file")
	case min(limits.Memory, limits.Fuel, limits.Output) < 0 || min(o.Heartbeat, o.Checkpoint) < 0:
		return nil, errors.New("a limit or a time may not be negative")
	}
	for name, p := range o.Programs {
		if p == nil {
			return nil, fmt.Errorf("the program %s is nil", name)
		}
	}
	funcs, err := withWaiting(o.Config.Funcs, slices.Concat(o.Signals, slices.Sorted(maps.Keys(o.Activities))))
	if err != nil {
		return nil, err
	}
	o.Config.Funcs, o.Activities = funcs, maps.Clone(o.Activities)
	var console sync.Mutex
	o.Config.Stdout, o.Config.Stderr = shared(o.Config.Stdout, &console), shared(o.Config.Stderr, &console)
	o.Heartbeat, o.Checkpoint = cmp.Or(o.Heartbeat, 20*time.Second), cmp.Or(o.Checkpoint, time.Minute)
	if o.Store == nil {
		o.Store = Folder("telos-store")
	}
	return &runner{o, engine, newPrograms(o.Programs, o.Store)}, nil
}

// withWaiting returns the given functions, and for each name one whose calls are left pending.
func withWaiting(given ffi.Funcs, names []string) (ffi.Funcs, error) {
	funcs := ffi.Funcs{}
	maps.Copy(funcs, given)
	for _, name := range names {
		for other := range funcs {
			if strings.EqualFold(name, other) {
				return nil, fmt.Errorf("the function %s is named twice", name)
			}
		}
		funcs[name] = func(...any) (any, error) { return nil, wasmhost.ErrPending }
	}
	return funcs, nil
}

// shared lets stretches that run side by side take turns at one writer.
func shared(w io.Writer, turn *sync.Mutex) io.Writer {
	if w == nil {
		return io.Discard
	}
	return sharedWriter{w, turn}
}

type sharedWriter struct {
	w    io.Writer
	turn *sync.Mutex
}

func (s sharedWriter) Write(p []byte) (int, error) {
	s.turn.Lock()
	defer s.turn.Unlock()
	return s.w.Write(p)
}
