package temporal_test

import (
	"context"
	"strings"
	"sync"
	"testing"

	"go.temporal.io/api/enums/v1"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/temporal"
)

func TestAFanOutGivesWhatOneMachineDoes(t *testing.T) {
	const text = `
		(de problem (form) (or (errorset form) (cadr (errorn))))
		(de main ()
		  (list (for n in (parallel (for i from 1 to 150 collect i) '(lambda (n) (* n n))) sum n)
		        (parallel '(1 2) '(lambda (n) (prin1 n) (length (parallel (chcon "ab") 'add1))))
		        (length (car (parallel '(2000) '(lambda (n) (for i from 1 to n collect i)))))
		        (parallel-first '(1 3 4 6) '(lambda (n) (prin1 n) (and (evenp n) n)))
		        (problem '(parallel '(1 two 3) '(lambda (n) (prin1 n) (add1 n))))))`
	got, _ := simulate(t, "main.lisp", text, temporal.Options{})

	m, err := engine.Start(t.Context(), compile(t, "main.lisp", text), wasmhost.Config{})
	if err == nil {
		defer m.Close(t.Context())
		if err = m.Run(t.Context()); err == nil {
			_, err = m.CallJSON(t.Context(), "main")
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	want := temporal.Result{Value: []byte(`[1136275,[2,2],2000,4,"not a number: TWO"]`), Output: "121341TWO", OutputBytes: 9, Fuel: m.Stats().Fuel}
	if asJSON(got) != asJSON(want) {
		t.Errorf("got %s, want %s", asJSON(got), asJSON(want))
	}
}

func TestItemsAreActivitiesThatOverlapAndShareTheFuel(t *testing.T) {
	q := newQueue(t)
	var all sync.WaitGroup
	all.Add(3)
	q.serve("main.lisp", `
		(de meeting () (parallel '(1 2 3) 'meet))
		(de finding () (parallel-first '(nil found never) '(lambda (x) (if (eq x 'never) (linger) x))))
		(de greedy () (parallel '(1 2 3 4 5 6 7 8) '(lambda (n) (prin1 n) (for i from 1 to 200000 count t))))
		(de spinning () (parallel '(1 2) '(lambda (n) (while t))))`,
		temporal.Options{Config: wasmhost.Config{Limits: wasmhost.Limits{Fuel: 500_000}, Funcs: ffi.Funcs{
			"meet": func(n int) int {
				all.Done()
				all.Wait()
				return 10 * n
			},
			"linger": func(ctx context.Context) { <-ctx.Done() },
		}}}, nil)
	q.call("meeting").gives("[10,20,30]")
	r := q.call("finding")
	if r.gives(`"FOUND"`); r.count(enums.EVENT_TYPE_ACTIVITY_TASK_CANCEL_REQUESTED) != 1 {
		t.Error("the item after the first success was not cancelled")
	}
	for _, name := range []string{"greedy", "spinning"} {
		if got := q.call(name).failure(); got.Type() != temporal.LimitError || !strings.Contains(got.Message(), "fuel limit") {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
