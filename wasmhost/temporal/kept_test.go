package temporal_test

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"go.temporal.io/api/history/v1"
	"go.temporal.io/api/temporalproto"
	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/testsuite"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/telos/telos/wasmhost/internal/calls"
	"github.com/telos/telos/wasmhost/temporal"
)

// Each testdata/version*.zip has the history and the store of one run, as that version wrote them. None is ever rewritten.

var record = flag.String("record", "", "write a run of testdata/kept.tel to this new zip file")

var keptOptions = temporal.Options{Signals: []string{"ask"}, Activities: activities("price")}

func TestRecordingARun(t *testing.T) {
	q := newQueue(t)
	text, err := os.ReadFile("testdata/kept.tel")
	q.must(err)
	q.serve("kept.tel", string(text), keptOptions, map[string]any{"price": func(n int) (int, error) { return 1000 * n, nil }})
	r := q.call("main", 1)
	r.answer("ask", 7)
	r.gives("7517")

	events, err := temporalproto.CustomJSONMarshalOptions{}.Marshal(&history.History{Events: r.events()})
	q.must(err)
	q.must(os.WriteFile(filepath.Join(q.store, "history.json"), events, 0o666))
	checkRecord(t, os.DirFS(q.store))
	if *record != "" {
		file, err := os.OpenFile(*record, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		q.must(err)
		archive := zip.NewWriter(file)
		q.must(errors.Join(archive.AddFS(os.DirFS(q.store)), archive.Close(), file.Close()))
	}
}

func TestTheRunsOfEveryVersionGoOn(t *testing.T) {
	paths, _ := filepath.Glob("testdata/version*.zip")
	if len(paths) == 0 {
		t.Fatal("no run is kept")
	}
	for _, path := range paths {
		archive, err := zip.OpenReader(path)
		if err != nil {
			t.Fatal(err)
		}
		defer archive.Close()
		t.Run(filepath.Base(path), func(t *testing.T) { checkRecord(t, archive) })
	}
}

// testdata/fanout1.json is the history of a run of
//
//	(de main () (parallel-first '(1 2 3) '(lambda (n) (prin1 n) (and (> n 1) n))))
//
// Its store is not kept, since that would hold the whole of Lisp's core.
func TestAFanOutOfVersion1Replays(t *testing.T) {
	events, _ := replay(t, os.DirFS("testdata"), "fanout1.json")
	var found []string
	for _, e := range events.Events {
		var in struct{ Outcomes []struct{ Bytes []byte } }
		if task := e.GetActivityTaskScheduledEventAttributes(); task != nil && json.Unmarshal(task.Input.Payloads[0].Data, &in) == nil {
			for _, batch := range in.Outcomes {
				outcomes, err := calls.DecodeOutcomes(batch.Bytes)
				if err != nil {
					t.Fatal(err)
				}
				found = append(found, fmt.Sprintf("%s %v", outcomes[0].Stdout, outcomes[0].Ends(true)))
			}
		}
	}
	if got, want := asJSON(found), `["1 false","2 true"]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// replay returns a history that it has replayed, and the worker, whose store is those files.
func replay(t *testing.T, files fs.FS, name string) (*history.History, offline) {
	text, err := fs.ReadFile(files, name)
	if err != nil {
		t.Fatal(err)
	}
	events, err := client.HistoryFromJSON(bytes.NewReader(text), client.HistoryJSONOptions{})
	if err != nil {
		t.Fatal(err)
	}
	o := keptOptions
	o.Store = readOnly{files}
	w := newOffline(t, o)
	if err := w.replayer.ReplayWorkflowHistory(quiet, events); err != nil {
		t.Fatal(err)
	}
	return events, w
}

// checkRecord replays a history, and then runs again each activity of ours that had a snapshot, on a worker with no programs.
func checkRecord(t *testing.T, files fs.FS) {
	events, w := replay(t, files, "history.json")
	resumed := 0
	for _, e := range events.Events {
		done := e.GetActivityTaskCompletedEventAttributes()
		if done == nil {
			continue
		}
		task := events.Events[done.ScheduledEventId-1].GetActivityTaskScheduledEventAttributes()
		input := json.RawMessage(task.Input.Payloads[0].Data)
		if !bytes.Contains(input, []byte(`"snapshot"`)) {
			continue
		}
		var got, want visible
		reply, err := w.activities.ExecuteActivity(task.ActivityType.Name, input)
		if err == nil {
			err = errors.Join(reply.Get(&got), json.Unmarshal(done.Result.Payloads[0].Data, &want))
		}
		if resumed++; err != nil || asJSON(got) != asJSON(want) {
			t.Errorf("event %d: got %s (%v), want %s", e.EventId, asJSON(got), err, asJSON(want))
		}
	}
	if resumed < 3 {
		t.Errorf("only %d activities were run again", resumed)
	}
}

// visible is what a user would see of a stretch's output.
type visible struct {
	Made   []temporal.Call
	Output string
	End    any
}

// readOnly drops what it is given.
type readOnly struct{ fs.FS }

func (readOnly) Put(context.Context, string, []byte) error { return nil }

func (r readOnly) Get(_ context.Context, key string) ([]byte, error) { return fs.ReadFile(r, key) }

// offline is a worker that needs no server.
type offline struct {
	worker.Registry
	replayer   worker.WorkflowReplayer
	activities *testsuite.TestActivityEnvironment
}

func newOffline(t *testing.T, o temporal.Options) offline {
	var suite testsuite.WorkflowTestSuite
	suite.SetLogger(quiet)
	w := offline{replayer: worker.NewWorkflowReplayer(), activities: suite.NewTestActivityEnvironment().SetTestTimeout(5 * time.Minute)}
	if err := temporal.Register(w, engine, o); err != nil {
		t.Fatal(err)
	}
	return w
}

func (w offline) RegisterWorkflowWithOptions(fn any, o workflow.RegisterOptions) {
	w.replayer.RegisterWorkflowWithOptions(fn, o)
}

func (w offline) RegisterActivityWithOptions(fn any, o activity.RegisterOptions) {
	w.activities.RegisterActivityWithOptions(fn, o)
}
