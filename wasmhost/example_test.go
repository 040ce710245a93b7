package wasmhost_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

func Example() {
	ctx := context.Background()
	program, err := lang.Compile(lang.Source{Name: "rules.lisp", Text: `
		(DE TOTAL (SKU COUNT)
		  (IF (> COUNT 2) (* (PRICE SKU) (- COUNT 1)) (* (PRICE SKU) COUNT)))
		(PRINT 'READY)`})
	if err != nil {
		log.Fatal(err)
	}
	engine, err := wasmhost.NewEngine(ctx)
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close(ctx)

	m, err := engine.Start(ctx, program, wasmhost.Config{
		Stdout: os.Stdout,
		Limits: wasmhost.Limits{Memory: 16 << 20, Fuel: 100_000_000},
		Funcs:  ffi.Funcs{"price": func(sku string) int { return map[string]int{"tea": 250}[sku] }},
	})
	if err != nil {
		log.Fatal(err)
	}
	defer m.Close(ctx)
	if err := m.Run(ctx); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Call(ctx, "total", "tea", 3))
	// Output:
	// READY
	// 500 <nil>
}

// A paused machine can be saved, and finished by any process.
func ExampleMachine_Snapshot() {
	ctx := context.Background()
	program := must(lang.Compile(lang.Source{Name: "sum.tel", Text: `
		program sum(output);
		var i: integer; total: Int64;
		begin
		  total := 0;
		  for i := 1 to 10000000 do total := total + i;
		  writeln(total:1)
		end.`}))
	engine := must(wasmhost.NewEngine(ctx))
	defer engine.Close(ctx)

	m := must(engine.Start(ctx, program, wasmhost.Config{Limits: wasmhost.Limits{Fuel: 1_000_000}}))
	var saved bytes.Buffer
	if err := m.Run(ctx); errors.Is(err, wasmhost.ErrFuel) {
		fmt.Println(err, m.Snapshot(&saved))
	}

	later := must(engine.Restore(ctx, &saved, wasmhost.Config{Stdout: os.Stdout}))
	must(later.Resume(ctx))
	// Output:
	// fuel limit reached <nil>
	// 50000005000000
}

// What a fork does, its parent never sees.
func ExampleMachine_Fork() {
	ctx := context.Background()
	program := must(lang.Compile(lang.Source{Name: "seen.lisp", Text: `
		(SETQ SEEN '("start"))
		(DE SEE (X) (SETQ SEEN (CONS X SEEN)))`}))
	engine := must(wasmhost.NewEngine(ctx))
	defer engine.Close(ctx)

	parent := must(engine.Start(ctx, program, wasmhost.Config{}))
	if err := parent.Run(ctx); err != nil {
		log.Fatal(err)
	}
	child := must(parent.Fork(ctx))
	fmt.Println(must(child.Call(ctx, "see", "child")))
	fmt.Println(must(parent.Call(ctx, "see", "parent")))
	// Output:
	// [child start]
	// [parent start]
}

// TELOS declares a Go function as external, and its types are checked at Start.
func ExampleRunError() {
	ctx := context.Background()
	program := must(lang.Compile(lang.Source{Name: "stock.tel", Text: `program stock;
type name = packed array [1..8] of char;
function onHand(sku: name): integer; external;
function weeks(sku: name; weekly: integer): integer;
begin weeks := onHand(sku) div weekly end;
begin end.`}))
	engine := must(wasmhost.NewEngine(ctx))
	defer engine.Close(ctx)

	m := must(engine.Start(ctx, program, wasmhost.Config{Funcs: ffi.Funcs{"onHand": func(string) int { return 12 }}}))
	if _, err := m.Call(ctx, "weeks", "tea", 0); err != nil {
		failure, _ := errors.AsType[*wasmhost.RunError](err)
		fmt.Println("failed in", failure.Backtrace[0].Name, "on line", failure.Line)
	}
	fmt.Println(m.Call(ctx, "weeks", "tea", 4))
	// Output:
	// failed in weeks on line 5
	// 3 <nil>
}
