package temporal_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/api/history/v1"
	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/log"
	sdk "go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/testsuite"
	"go.temporal.io/sdk/worker"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/temporal"
)

// The server's limits on a history are lowered, so that a test reaches them soon.
const (
	longHistory    = 150
	longestHistory = 1000
)

var (
	quiet   = log.NewStructuredLogger(slog.New(slog.DiscardHandler))
	scratch string // a folder that lasts for all the tests
	engine  *wasmhost.Engine
	server  *testsuite.DevServer
)

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "telos-temporal"); err == nil {
		engine, err = wasmhost.NewEngine(context.Background(), wasmhost.WithCache(filepath.Join(scratch, "cache")))
	}
	if err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	m.Run()
	if server != nil {
		_ = server.Stop()
	}
	os.RemoveAll(scratch)
}

var startServer = sync.OnceValue(func() (err error) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	server, err = testsuite.StartDevServer(ctx, testsuite.DevServerOptions{
		ExistingPath: "temporal", ClientOptions: &client.Options{Logger: quiet}, Stdout: io.Discard, Stderr: io.Discard,
		ExtraArgs: []string{
			"--dynamic-config-value", fmt.Sprint("limit.historyCount.suggestContinueAsNew=", longHistory),
			"--dynamic-config-value", fmt.Sprint("limit.historyCount.error=", longestHistory),
		},
	})
	return err
})

// A queue is one test's task queue on the real server, with its store.
type queue struct {
	*testing.T
	ctx   context.Context
	store string
}

func newQueue(t *testing.T) *queue {
	t.Helper()
	if testing.Short() {
		t.Skip("it needs Temporal's server: make test-temporal runs it")
	}
	if _, err := exec.LookPath("temporal"); err != nil {
		t.Skip("it needs the temporal command, from conda-forge's temporalio-cli")
	}
	t.Parallel()
	if err := startServer(); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 6*time.Minute)
	t.Cleanup(cancel)
	return &queue{t, ctx, t.TempDir()}
}

func compile(t *testing.T, name, text string) *lang.Program {
	t.Helper()
	program, err := lang.Compile(lang.Source{Name: name, Text: text})
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func (q *queue) must(err error) {
	q.Helper()
	if err != nil {
		q.Fatal(err)
	}
}

// serve starts a worker whose one program is named "main", and which also serves those activities.
func (q *queue) serve(file, text string, o temporal.Options, activities map[string]any) (stop func()) {
	q.Helper()
	o.Programs, o.Store = map[string]*lang.Program{"main": compile(q.T, file, text)}, temporal.Folder(q.store)
	w := newWorker(q.Name(), activities)
	q.must(temporal.Register(w, engine, o))
	q.must(w.Start())
	stop = sync.OnceFunc(w.Stop)
	q.Cleanup(stop)
	return stop
}

// A run is one that a test has started.
type run struct {
	*queue
	client.WorkflowRun
}

func (q *queue) start(input any) run {
	q.Helper()
	r, err := server.Client().ExecuteWorkflow(q.ctx, client.StartWorkflowOptions{TaskQueue: q.Name()}, temporal.Workflow, input)
	q.must(err)
	return run{q, r}
}

func (q *queue) call(name string, args ...any) run {
	q.Helper()
	return q.start(temporal.Run{Program: "main", Call: name, Args: args})
}

// until asks for the status until it passes a test. A query fails while no worker is alive to answer it.
func (r run) until(passes func(temporal.Status) bool) temporal.Status {
	r.Helper()
	for {
		var s temporal.Status
		reply, err := server.Client().QueryWorkflow(r.ctx, r.GetID(), "", temporal.StatusQuery)
		if err == nil {
			r.must(reply.Get(&s))
			if passes(s) {
				return s
			}
		}
		if r.ctx.Err() != nil {
			r.Fatalf("the status stayed %+v (%v)", s, err)
		}
		if d, err := server.Client().DescribeWorkflow(r.ctx, r.GetID(), ""); err == nil && d.WorkflowCloseTime != nil {
			r.Fatalf("the run ended with the status %+v (%v)", s, r.Get(r.ctx, nil))
		}
		time.Sleep(250 * time.Millisecond)
	}
}

// awaitCall returns the oldest pending call of that name, once there is one.
func (r run) awaitCall(name string) (call temporal.Call) {
	r.Helper()
	r.until(func(s temporal.Status) bool {
		for _, call = range s.Pending {
			if call.Name == name {
				return true
			}
		}
		return false
	})
	return call
}

func (r run) signal(answer any) {
	r.Helper()
	r.must(server.Client().SignalWorkflow(r.ctx, r.GetID(), "", temporal.AnswerSignal, answer))
}

func (r run) answer(name string, value any) {
	r.Helper()
	r.signal(temporal.Answer{ID: r.awaitCall(name).ID, Value: value})
}

func (r run) result() (result temporal.Result) {
	r.Helper()
	r.must(r.Get(r.ctx, &result))
	return result
}

func (r run) gives(value string) temporal.Result {
	r.Helper()
	result := r.result()
	if string(result.Value) != value {
		r.Errorf("got the value %s, want %s", result.Value, value)
	}
	return result
}

func (r run) failure() *sdk.ApplicationError {
	r.Helper()
	err := r.Get(r.ctx, nil)
	failure, ok := errors.AsType[*sdk.ApplicationError](err)
	if !ok {
		r.Fatalf("got %v, want an ApplicationError", err)
	}
	return failure
}

func asJSON(v any) string {
	text, _ := json.Marshal(v)
	return string(text)
}

func newWorker(taskQueue string, activities map[string]any) worker.Worker {
	w := worker.New(server.Client(), taskQueue, worker.Options{})
	for name, fn := range activities {
		w.RegisterActivityWithOptions(fn, activity.RegisterOptions{Name: name})
	}
	return w
}

func (q *queue) receive(c <-chan struct{}) {
	q.Helper()
	select {
	case <-c:
	case <-q.ctx.Done():
		q.Fatal(q.ctx.Err())
	}
}

// events returns those of the run's latest history.
func (r run) events() (events []*history.HistoryEvent) {
	r.Helper()
	for it := server.Client().GetWorkflowHistory(r.ctx, r.GetID(), "", false, enums.HISTORY_EVENT_FILTER_TYPE_ALL_EVENT); it.HasNext(); {
		e, err := it.Next()
		r.must(err)
		events = append(events, e)
	}
	return events
}

func (r run) count(kind enums.EventType) (n int) {
	r.Helper()
	for _, e := range r.events() {
		if e.EventType == kind {
			n++
		}
	}
	return n
}
