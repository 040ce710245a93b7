package temporal_test

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/testsuite"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/temporal"
)

// These tests need no server. The SDK's stand-in for one skips the time in which nothing happens.

type simulated struct {
	worker.Registry
	env *testsuite.TestWorkflowEnvironment
}

func (s simulated) RegisterWorkflowWithOptions(fn any, o workflow.RegisterOptions) {
	s.env.RegisterWorkflowWithOptions(fn, o)
}

func (s simulated) RegisterActivityWithOptions(fn any, o activity.RegisterOptions) {
	s.env.RegisterActivityWithOptions(fn, o)
}

// simulate calls main, and returns its result with the time that it took by the workflow's clock.
func simulate(t *testing.T, file, text string, o temporal.Options) (result temporal.Result, took time.Duration) {
	t.Helper()
	var suite testsuite.WorkflowTestSuite
	suite.SetLogger(quiet)
	env := suite.NewTestWorkflowEnvironment().SetTestTimeout(5 * time.Minute)
	if o.Programs = map[string]*lang.Program{"main": compile(t, file, text)}; o.Store == nil {
		o.Store = temporal.Folder(t.TempDir())
	}
	if err := temporal.Register(simulated{env: env}, engine, o); err != nil {
		t.Fatal(err)
	}
	began := env.Now()
	env.ExecuteWorkflow(temporal.Workflow, temporal.Run{Program: "main", Call: "main"}, nil)
	if err := env.GetWorkflowResult(&result); err != nil {
		t.Fatal(err)
	}
	return result, env.Now().Sub(began)
}

func TestTheSleepsOfSeveralProcessesOverlap(t *testing.T) {
	result, took := simulate(t, "main.lisp", `
		(de nap (days) (sleep (* days 86400)) (prin1 days) days)
		(de main () (mapcar (for days in '(7 1 3) collect (process (list 'nap days))) 'join))`, temporal.Options{})
	if string(result.Value) != "[7,1,3]" || result.Output != "137" || took.Round(time.Hour) != 7*24*time.Hour {
		t.Errorf("got %s and %q after %v", result.Value, result.Output, took)
	}
}

// A fickle store fails every other time that it is given something. Every other time that it is asked, it gives damaged data.
type fickle struct {
	temporal.Store
	puts, gets atomic.Int64
}

func (f *fickle) Put(ctx context.Context, key string, data []byte) error {
	if f.puts.Add(1)%2 == 1 {
		return errors.New("out of reach")
	}
	return f.Store.Put(ctx, key, data)
}

func (f *fickle) Get(ctx context.Context, key string) ([]byte, error) {
	data, err := f.Store.Get(ctx, key)
	if err == nil && f.gets.Add(1)%2 == 1 {
		data[len(data)/2]++
	}
	return data, err
}

// This is the manual's table of the effects that may happen twice.
func TestAStretchThatIsRetriedCountsOnce(t *testing.T) {
	const text = `
		(de main ()
		  (let ((numbers (for i from 1 to 20000 collect (rand 0 1000000000000))))
		    (prin1 'a) (note) (sleep 60) (prin1 'b)
		    (for n in numbers sum n)))`
	var notes atomic.Int64
	var console strings.Builder
	o := temporal.Options{Config: wasmhost.Config{Stdout: &console, Funcs: ffi.Funcs{"note": func() { notes.Add(1) }}}}
	want, _ := simulate(t, "main.lisp", text, o)
	store := &fickle{Store: temporal.Folder(t.TempDir())}
	o.Store = store
	got, _ := simulate(t, "main.lisp", text, o)
	if asJSON(got) != asJSON(want) || got.Output != "AB" {
		t.Errorf("got %s, want %s", asJSON(got), asJSON(want))
	}
	if notes.Load() != 1+2 || console.String() != "AB"+"AAB" || store.gets.Load() != 2 {
		t.Errorf("there were %d notes and %d gets, and the console has %q", notes.Load(), store.gets.Load(), &console)
	}
}

func TestOptionsThatAreRefused(t *testing.T) {
	for want, o := range map[string]temporal.Options{
		"no Stdin":                        {Config: wasmhost.Config{Stdin: strings.NewReader("")}},
		"no Database":                     {Config: wasmhost.Config{Database: "facts.db"}},
		"may not be negative":             {Checkpoint: -1},
		"the program claim is nil":        {Programs: map[string]*lang.Program{"claim": nil}},
		"the function Ask is named twice": {Signals: []string{"Ask"}, Config: wasmhost.Config{Funcs: ffi.Funcs{"ask": func() {}}}},
	} {
		if err := temporal.Register(nil, engine, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
