package temporal_test

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.temporal.io/api/enums/v1"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/temporal"
)

// The server would end this run if its history passed longestHistory events, and each turn of the loop makes 12.
func TestALongHistoryContinuesAsNewWithAllThatIsPending(t *testing.T) {
	q := newQueue(t)
	q.serve("main.lisp", `
		(de main (turns)
		  (let ((asker (process '(ask))) (sleeper (process '(sleep 86400))) (n 0))
		    (prin1 'early)
		    (for i from 1 to turns do (setq n (next n)))
		    (prin1 'late)
		    (list n (join asker) (join sleeper))))`,
		temporal.Options{Signals: []string{"ask"}, Activities: activities("next")},
		map[string]any{"next": func(n int) (int, error) { return n + 1, nil }})
	r := q.call("main", longestHistory/10)
	due := r.awaitCall("sleep").Due
	r.until(func(s temporal.Status) bool { return s.Output == "EARLYLATE" })
	if got := r.awaitCall("sleep").Due; !got.Equal(due) {
		t.Errorf("the sleep was due at %v, and is now due at %v", due, got)
	}
	r.answer("ask", "yes")
	r.answer("sleep", nil)
	r.gives(`[100,"yes",false]`)
}

func TestWhatIsTooLargeForAHistory(t *testing.T) {
	q := newQueue(t)
	q.serve("main.lisp", `
		(de twice (text n) (if (= n 0) text (twice (concat text text) (- n 1))))
		(de problem (form) (or (errorset form) (cadr (errorn))))
		(de memory ()
		  (let ((numbers (for i from 1 to 400000 collect (rand 0 1000000000000))))
		    (let ((before (for n in numbers sum n))) (ask) (- before (for n in numbers sum n)))))
		(de value () (twice "<<<" 17))
		(de output () (prin1 (twice "é" 21)) (prin1 "end") nil)
		(de arguments () (problem '(ask (twice "x" 22))))
		(de calls () (for i from 1 to 1000 do (process '(ask))) (yield) (problem '(ask)))
		(de answers () (for p in (for i from 1 to 4 collect (process '(large))) sum (nchars (join p))))`,
		temporal.Options{Signals: []string{"ask"}, Activities: activities("large")},
		map[string]any{"large": func() (string, error) { return strings.Repeat("x", 700_000), nil }})

	r := q.call("memory")
	r.answer("ask", nil)
	r.gives("0")
	stored, _ := filepath.Glob(filepath.Join(q.store, "runs", r.GetRunID(), "*"))
	if len(stored) != 1 {
		t.Errorf("the store has %v, want one snapshot", stored)
	}

	value, err := temporal.Folder(q.store).Get(q.ctx, q.call("value").gives("").Stored)
	if err != nil || string(value) != asJSON(strings.Repeat("<", 3<<17)) {
		t.Errorf("the store gave %d bytes, and %v", len(value), err)
	}
	if got := q.call("output").result(); got.Output != strings.Repeat("é", 32<<10-2)+"end" || got.OutputBytes != 1<<22+3 {
		t.Errorf("got %d bytes of %d, starting with %.10q", len(got.Output), got.OutputBytes, got.Output)
	}
	q.call("arguments").gives(`"ask: the calls that a workflow waits for may have at most 512 KiB of arguments in all"`)
	q.call("calls").gives(`"ask: a workflow may wait for at most 1000 calls at once"`)
	q.call("answers").gives("2800000")
}

func TestLongWorkIsSavedAtCheckpoints(t *testing.T) {
	q := newQueue(t)
	q.serve("main.lisp", `(de main () (for i from 1 to 5 sum (progn (dawdle) (for j from 1 to 200000 count t))))`, temporal.Options{
		Checkpoint: 100 * time.Millisecond,
		Config:     wasmhost.Config{Funcs: ffi.Funcs{"dawdle": func() { time.Sleep(150 * time.Millisecond) }}},
	}, nil)
	r := q.call("main")
	r.gives("1000000")
	if got := r.count(enums.EVENT_TYPE_ACTIVITY_TASK_COMPLETED); got < 2 {
		t.Errorf("there were %d stretches", got)
	}
}
