// Tools runs a script that calls three slow tools at once, and so takes as long as one.
//
//	go run ./examples/tools
package main

import (
	"context"
	_ "embed"
	"fmt"
	"log"
	"time"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

//go:embed trip.lisp
var script string

// start returns a machine whose tools each call wait, which stands for a request to some service.
func start(ctx context.Context, engine *wasmhost.Engine, wait func()) (*wasmhost.Machine, error) {
	tool := func(answer any) any {
		return ffi.Concurrent(func(_ string) any {
			wait()
			return answer
		})
	}
	program, err := lang.Compile(lang.Source{Name: "trip.lisp", Text: script})
	if err != nil {
		return nil, err
	}
	m, err := engine.Start(ctx, program, wasmhost.Config{Funcs: ffi.Funcs{"flight": tool(180), "hotel": tool(95), "weather": tool("rain")}})
	if err != nil {
		return nil, err
	}
	return m, m.Run(ctx)
}

func run(ctx context.Context) error {
	engine, err := wasmhost.NewEngine(ctx)
	if err != nil {
		return err
	}
	defer engine.Close(ctx)
	m, err := start(ctx, engine, func() { time.Sleep(200 * time.Millisecond) })
	if err != nil {
		return err
	}
	began := time.Now()
	plan, err := m.Call(ctx, "plan", "Bergen")
	if err == nil {
		fmt.Printf("%s\nthree calls of 200 ms took %v\n", plan, time.Since(began).Round(time.Millisecond))
	}
	return err
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}
