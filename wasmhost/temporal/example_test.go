package temporal_test

import (
	"context"
	"fmt"
	"log"
	"runtime"
	"time"

	"go.temporal.io/sdk/activity"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
	"github.com/telos/telos/wasmhost/temporal"
)

// A worker and a client in one process. It needs a server, such as "temporal server start-dev".
func Example() {
	ctx := context.Background()
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	program, err := lang.Compile(lang.Source{Name: "claim.lisp", Text: `(de approve (amount) (sleep 2) (pay amount))`})
	check(err)
	engine, err := wasmhost.NewEngine(ctx)
	check(err)
	defer engine.Close(ctx)
	c, err := client.Dial(client.Options{})
	check(err)
	defer c.Close()

	w := worker.New(c, "telos", worker.Options{MaxConcurrentActivityExecutionSize: runtime.NumCPU()})
	pay := func(amount int) (string, error) { return fmt.Sprint("paid ", amount), nil }
	w.RegisterActivityWithOptions(pay, activity.RegisterOptions{Name: "pay"})
	check(temporal.Register(w, engine, temporal.Options{
		Programs:   map[string]*lang.Program{"claim": program},
		Activities: map[string]workflow.ActivityOptions{"pay": {StartToCloseTimeout: 30 * time.Second}},
		Config:     wasmhost.Config{Limits: wasmhost.Limits{Memory: 16 << 20, Fuel: 100_000_000}},
	}))
	check(w.Start())
	defer w.Stop()

	run, err := c.ExecuteWorkflow(ctx, client.StartWorkflowOptions{TaskQueue: "telos"},
		temporal.Workflow, temporal.Run{Program: "claim", Call: "approve", Args: []any{120}})
	check(err)
	var result temporal.Result
	check(run.Get(ctx, &result))
	fmt.Println(string(result.Value))
}
