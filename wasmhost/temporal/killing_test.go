package temporal_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/telos/telos/wasmhost/temporal"
)

// A crew is two workers, each a process, which a test kills with no warning and starts again.
type crew struct {
	*queue
	args    []string
	workers [2]*exec.Cmd
}

func (q *queue) newCrew(args ...string) *crew {
	c := &crew{queue: q, args: args}
	for i := range c.workers {
		c.start(i)
		q.Cleanup(func() { c.kill(i) })
	}
	return c
}

func (c *crew) start(i int) {
	c.workers[i] = c.worker(c.args...)
	c.workers[i].Stderr = new(bytes.Buffer)
	c.must(c.workers[i].Start())
}

func (c *crew) kill(i int) {
	w := c.workers[i]
	_ = w.Process.Kill()
	if _ = w.Wait(); w.ProcessState.Exited() {
		c.Errorf("a worker ended by itself: %s", w.Stderr)
	}
}

// A worker is killed each time that the runs have, between them, got a random number of steps further. So the
// kills fall among the work however slow the machine is.
func TestFiftyRunsSurviveTheKillingOfWorkers(t *testing.T) {
	const runs, stepsOfARun = 50, 4 // two prices, a question and the end
	q := newQueue(t)
	steps := make(chan struct{}, 100*runs)
	shop := newWorker(q.Name()+"-shop", map[string]any{"price": func(n int) (int, error) {
		steps <- struct{}{}
		return 3 * n, nil
	}})
	q.must(shop.Start())
	defer shop.Stop()
	crew := q.newCrew("--signal", "ask", "--activity", "price="+q.Name()+"-shop", "--heartbeat", "5s", "testdata/order.lisp")

	var all []run
	var right atomic.Int64
	ended := make(chan struct{}, runs)
	for n := range runs {
		r := q.start(temporal.Run{Program: "order", Call: "order", Args: []any{n}})
		all = append(all, r)
		go func() {
			if err := r.order(n, steps); err != nil {
				t.Errorf("run %d: %v", n, err)
			} else {
				right.Add(1)
			}
			steps <- struct{}{}
			ended <- struct{}{}
		}()
	}

	random, kills := rand.New(rand.NewPCG(17, 6)), 0
	for left := runs * stepsOfARun; left > 30 && !t.Failed(); kills++ {
		for range 5 + random.IntN(25) {
			<-steps // a run that fails or times out still takes its last step
			if left--; t.Failed() {
				break
			}
		}
		i := random.IntN(len(crew.workers))
		crew.kill(i)
		crew.start(i)
	}
	for range runs {
		<-ended
	}

	retried := 0
	for _, r := range all {
		for _, e := range r.events() {
			if e.GetActivityTaskStartedEventAttributes().GetAttempt() > 1 {
				retried++
			}
		}
	}
	t.Logf("%d runs were right after %d kills, which had %d activities retried", right.Load(), kills, retried)
	if retried == 0 {
		t.Error("no kill fell within a stretch")
	}
}

// order answers a run of testdata/order.lisp, and checks its result.
func (r run) order(n int, steps chan<- struct{}) error {
	for asked := false; !asked; time.Sleep(time.Second) {
		var s temporal.Status
		ctx, cancel := context.WithTimeout(r.ctx, 10*time.Second) // a killed worker may have taken the query
		reply, err := server.Client().QueryWorkflow(ctx, r.GetID(), "", temporal.StatusQuery)
		if cancel(); r.ctx.Err() != nil {
			return r.ctx.Err()
		} else if err != nil || reply.Get(&s) != nil {
			continue
		}
		if i := slices.IndexFunc(s.Pending, func(c temporal.Call) bool { return c.Name == "ask" }); i >= 0 {
			answer := temporal.Answer{ID: s.Pending[i].ID, Value: "yes to " + string(s.Pending[i].Args[0])}
			if err := server.Client().SignalWorkflow(r.ctx, r.GetID(), "", temporal.AnswerSignal, answer); err != nil {
				return err
			}
			steps <- struct{}{}
			asked = true
		}
	}
	var result temporal.Result
	if err := r.Get(r.ctx, &result); err != nil {
		return err
	}
	value, output := fmt.Sprintf(`[%d,[%d,%d,%d],"yes to %d"]`, 6*n+9, n, 2*n, 3*n, n), fmt.Sprintf("%d\n123", n)
	if string(result.Value) != value || result.Output != output {
		return fmt.Errorf("got %s and %q, want %s and %q", result.Value, result.Output, value, output)
	}
	return nil
}
