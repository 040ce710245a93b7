package temporal_test

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"sync"
	"testing"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/activity"
	sdk "go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/workflow"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/temporal"
)

var asking = temporal.Options{Signals: []string{"ask"}}

func activities(names ...string) map[string]workflow.ActivityOptions {
	options := map[string]workflow.ActivityOptions{}
	for _, name := range names {
		options[name] = workflow.ActivityOptions{}
	}
	return options
}

func TestSignalsAnswerTheTopLevelAndThenTheCall(t *testing.T) {
	q := newQueue(t)
	q.serve("main.lisp", `
		(setq rate (ask 'rate))
		(print rate)
		(de main (n) (list (* n rate) (if (ask "sure?" '(1 2.5)) 'yes 'no) (or (errorset '(ask)) (cadr (errorn)))))`, asking, nil)
	r := q.call("main", int64(1)<<60+1)
	r.answer("ask", 3)
	s := r.until(func(s temporal.Status) bool { return s.Output == "3\n" })
	if got, want := asJSON(s.Pending), `[{"id":2,"name":"ask","args":["sure?",[1,2.5]],"awaits":"signal"}]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	r.signal(temporal.Answer{ID: 2, Value: false})
	r.signal(temporal.Answer{ID: r.awaitCall("ask").ID, Error: "on holiday"})
	if result := r.gives(`[3458764513820540931,"NO","ask: on holiday"]`); result.Output != "3\n" || result.OutputBytes != 2 || result.Fuel <= s.Fuel {
		t.Errorf("got %+v", result)
	}
}

func TestARefusedAnswerChangesNothing(t *testing.T) {
	q := newQueue(t)
	q.serve("main.tel", `Program main;
		Function ask(n: Integer): Integer; external;
		Function total: Integer; Begin total := ask(1) + ask(2) End;
		Begin End.`, asking, nil)
	r := q.call("total")
	r.awaitCall("ask")
	for i, c := range []struct{ signal, reason string }{
		{`{"id":7,"value":1}`, "no pending call has the ID 7"},
		{`{"id":1,"vaule":1}`, "an answer is like"},
		{`{"id":1}`, "an answer is like"},
		{`"yes"`, "an answer is like"},
		{`{"id":1,"value":"many"}`, "the answer to call 1, of ask: "},
		{`{"id":1,"value":"` + strings.Repeat("x", 1<<20) + `"}`, "call 1: an answer may have at most 1024 KiB"},
	} {
		r.signal(json.RawMessage(c.signal))
		s := r.until(func(s temporal.Status) bool { return len(s.Refused) > i })
		if !strings.HasPrefix(s.Refused[i], c.reason) || len(s.Pending) != 1 || s.Pending[0].ID != 1 {
			t.Errorf("%.40s: got %+v, want %q", c.signal, s, c.reason)
		}
	}
	r.signal(temporal.Answer{ID: 1, Value: 40})
	r.signal(temporal.Answer{ID: 1, Value: 50})
	r.until(func(s temporal.Status) bool { return len(s.Refused) == 7 })
	r.answer("ask", 2)
	r.gives("42")
}

func TestTheActivitiesOfSeveralProcessesOverlap(t *testing.T) {
	q := newQueue(t)
	var all sync.WaitGroup
	all.Add(3)
	q.serve("main.lisp", `(de main () (mapcar (for n in '(1 2 3) collect (process (list 'meet n))) 'join))`,
		temporal.Options{Activities: activities("meet")},
		map[string]any{"meet": func(n int) (int, error) {
			all.Done()
			all.Wait()
			return 10 * n, nil
		}})
	q.call("main").gives("[10,20,30]")
}

func TestAnActivityIsRetriedAndItsLastErrorReachesTheProgram(t *testing.T) {
	q := newQueue(t)
	q.serve("main.tel", `Program main;
		Type order = Record item: String; count: Integer End;
		Function restock(o: order): order; external;
		Function pay: Integer; external;
		Function weigh: Integer; external;
		Function stock: order; Var o: order; Begin o.item := 'nut'; o.count := 5; stock := restock(o) End;
		Procedure paying; Begin writeln(pay) End;
		Procedure weighing; Begin writeln(weigh) End;
		Begin End.`,
		temporal.Options{Activities: activities("restock", "pay", "weigh")},
		map[string]any{
			"restock": func(ctx context.Context, o map[string]any) (map[string]any, error) {
				if activity.GetInfo(ctx).Attempt == 1 {
					return nil, errors.New("try again")
				}
				o["count"] = o["count"].(float64) + 1
				return o, nil
			},
			"pay":   func() (int, error) { return 0, sdk.NewNonRetryableApplicationError("no funds", "Bank", nil) },
			"weigh": func() (string, error) { return "heavy", nil },
		})
	stock, paying, weighing := q.call("stock"), q.call("paying"), q.call("weighing")
	stock.gives(`{"item":"nut","count":6}`)
	if got := paying.failure().Message(); !strings.HasPrefix(got, "main.tel:4:12: pay: no funds\n") || !strings.Contains(got, "in paying (main.tel:7)") {
		t.Errorf("got %s", got)
	}
	if got := weighing.failure().Message(); !strings.Contains(got, "the answer to call 1, of weigh") {
		t.Errorf("got %s", got)
	}
}

func TestASleepIsATimerThatASignalEndsEarly(t *testing.T) {
	for file, text := range map[string]string{
		"main.lisp": `(sleep 0.01) (prin1 'up) (sleep 604800) (sleep 0.01) (prin1 'DONE)`,
		"main.tel":  `Program main; Begin Sleep(10); write('UP'); Sleep(604800000); Sleep(10); write('DONE') End.`,
	} {
		t.Run(file, func(t *testing.T) {
			q := newQueue(t)
			q.serve(file, text, temporal.Options{}, nil)
			r := q.start(temporal.Run{Program: "main"})
			s := r.until(func(s temporal.Status) bool { return s.Output == "UP" })
			if len(s.Pending) != 1 || s.Pending[0].Awaits != "timer" || time.Until(s.Pending[0].Due).Round(time.Hour) != 7*24*time.Hour {
				t.Fatalf("got %+v", s)
			}
			r.answer("sleep", nil)
			if got := r.result().Output; got != "UPDONE" {
				t.Errorf("got %q", got)
			}
			if got := r.count(enums.EVENT_TYPE_TIMER_CANCELED); got != 1 {
				t.Errorf("%d timers were cancelled, want 1", got)
			}
		})
	}
}

func TestHowARunFails(t *testing.T) {
	q := newQueue(t)
	q.serve("main.lisp", `(de broken () (prin1 "before") (step)
		(error "out of stock"))
		(de spin () (for i from 1 to 20 do (step) (for j from 1 to 100000 do (cons i j))))
		(de hoard () (step) (setq all nil) (while t (setq all (cons (array 100000) all))))
		(de chatter () (for i from 1 to 20 do (step) (prin1 "0123456789")))`,
		temporal.Options{
			Activities: activities("step"),
			Config:     wasmhost.Config{Limits: wasmhost.Limits{Fuel: 500_000, Memory: 8 << 20, Output: 35}},
		},
		map[string]any{"step": func() error { return nil }})
	for _, c := range []struct {
		run                   temporal.Run
		kind, message, output string
	}{
		{temporal.Run{Program: "main", Call: "broken"}, temporal.FailedError, "main.lisp:2:3: out of stock", "before"},
		{temporal.Run{Program: "main", Call: "spin"}, temporal.LimitError, "fuel limit reached\n", ""},
		{temporal.Run{Program: "main", Call: "hoard"}, temporal.LimitError, "memory limit reached", ""},
		{temporal.Run{Program: "main", Call: "chatter"}, temporal.LimitError, "output limit reached", "012345678901234567890123456789"},
		{temporal.Run{Program: "main", Call: "spin", Args: []any{strings.Repeat("x", 1<<20)}}, temporal.WrongError, "at most 512 KiB of arguments", ""},
		{temporal.Run{Program: "mian"}, temporal.WrongError, `the worker has no program named "mian"; it has: main`, ""},
		{temporal.Run{Program: "main", Args: []any{1}}, temporal.WrongError, `no "call"`, ""},
	} {
		failure := q.start(c.run).failure()
		var result temporal.Result
		q.must(failure.Details(&result))
		if failure.Type() != c.kind || !strings.Contains(failure.Message(), c.message) || !strings.HasPrefix(result.Output, c.output) {
			t.Errorf("want %q, got %v, with %+v", c.message, failure, result)
		}
	}
	if got := q.start(json.RawMessage(`{"program":"main","arg":[1]}`)).failure(); !strings.Contains(got.Error(), `unknown field "arg"`) {
		t.Errorf("got %v", got)
	}
}

func TestARunKeepsTheProgramThatItStartedWith(t *testing.T) {
	q := newQueue(t)
	stop := q.serve("main.lisp", `(de main () (list 'old (ask)))`, asking, nil)
	old := q.call("main")
	id := old.awaitCall("ask").ID
	stop()
	old.signal(temporal.Answer{ID: id, Value: 1})
	q.serve("main.lisp", `(de main () 'new)`, asking, nil)
	q.call("main").gives(`"NEW"`)
	old.gives(`["OLD",1]`)
}

func TestACancelStopsAProgramThatSpins(t *testing.T) {
	q := newQueue(t)
	began, ended := make(chan struct{}, 1), make(chan struct{}, 1)
	q.serve("main.lisp", `(de main () (began) (while t (rest)))`, temporal.Options{
		Heartbeat: 5 * time.Second, Checkpoint: time.Hour,
		Config: wasmhost.Config{Funcs: ffi.Funcs{
			"began": func(ctx context.Context) {
				began <- struct{}{}
				context.AfterFunc(ctx, func() { ended <- struct{}{} })
			},
			"rest": func() { time.Sleep(10 * time.Millisecond) },
		}},
	}, nil)
	r := q.call("main")
	q.receive(began)
	q.must(server.Client().CancelWorkflow(q.ctx, r.GetID(), ""))
	if err := r.Get(q.ctx, nil); !sdk.IsCanceledError(err) {
		t.Errorf("got %v", err)
	}
	q.receive(ended)
}
