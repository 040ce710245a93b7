// Package waiting measures small snapshots, and runs that wait on disk.
package waiting

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/telos/telos/ffi"
	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

// Each has approve(amount), which asks a manager, and for a large amount a director too.
var workflows = []lang.Source{
	{Name: "telos.tel", Text: `program p;
		function ask(who: String; amount: integer): boolean; external;
		function agreed(amount: integer): boolean;
		begin agreed := ask('manager', amount); if amount > 1000 then agreed := ask('director', amount) end;
		function approve(amount: integer): integer; begin if agreed(amount) then approve := amount else approve := 0 end;
		begin end.`},
	{Name: "lisp.lisp", Text: `
		(DE AGREED (AMOUNT) (AND (ASK "manager" AMOUNT) (OR (<= AMOUNT 1000) (ASK "director" AMOUNT))))
		(DE APPROVE (AMOUNT) (IF (AGREED AMOUNT) AMOUNT 0))`},
}

var waitingConfig = wasmhost.Config{Funcs: ffi.Funcs{"ask": func(string, int) (bool, error) { return false, wasmhost.ErrPending }}}

var (
	ctx    = context.Background()
	engine = must(wasmhost.NewEngine(ctx))
)

func must[T any](v T, err error) T {
	check(err)
	return v
}

func check(err error) {
	if err != nil {
		panic(err)
	}
}

func eachWorkflow(b *testing.B, run func(b *testing.B, program *lang.Program, prepared *wasmhost.Machine)) {
	for _, s := range workflows {
		program := must(lang.Compile(s))
		m := must(engine.Start(ctx, program, waitingConfig))
		check(m.Run(ctx))
		b.Run(string(s.Language()), func(b *testing.B) { run(b, program, m) })
		check(m.Close(ctx))
	}
}

// begin returns a fork that waits for the manager.
func begin(prepared *wasmhost.Machine, amount int) *wasmhost.Machine {
	m := must(prepared.Fork(ctx))
	if _, err := m.Call(ctx, "approve", amount); !errors.Is(err, wasmhost.ErrPending) {
		panic(err)
	}
	return m
}

// BenchmarkSmallSnapshot saves a waiting run, restores it and closes the copy.
func BenchmarkSmallSnapshot(b *testing.B) {
	eachWorkflow(b, func(b *testing.B, program *lang.Program, prepared *wasmhost.Machine) {
		m := begin(prepared, 120)
		defer m.Close(ctx)
		var saved bytes.Buffer
		size := 0
		for b.Loop() {
			check(m.SnapshotSmall(&saved))
			size = saved.Len()
			check(must(engine.RestoreSmall(ctx, program, &saved, waitingConfig)).Close(ctx))
		}
		b.ReportMetric(float64(size), "bytes")
	})
}

// BenchmarkWaitingOnDisk starts b.N runs and leaves each waiting in a file, and then answers
// them all. For 100,000 of them, give -benchtime 100000x.
func BenchmarkWaitingOnDisk(b *testing.B) {
	eachWorkflow(b, func(b *testing.B, program *lang.Program, prepared *wasmhost.Machine) {
		folder, held := b.TempDir(), 0
		path := func(i int) string { return filepath.Join(folder, strconv.Itoa(i)) }
		var saved bytes.Buffer
		for i := range b.N {
			m := begin(prepared, i%1000)
			saved.Reset()
			check(errors.Join(m.SnapshotSmall(&saved), m.Close(ctx)))
			check(os.WriteFile(path(i), saved.Bytes(), 0o600))
			held += saved.Len()
		}
		for i := range b.N {
			m := must(engine.RestoreSmall(ctx, program, bytes.NewReader(must(os.ReadFile(path(i)))), waitingConfig))
			check(m.Answer(m.Pending()[0].ID, true, nil))
			if must(m.Resume(ctx)) != int64(i%1000) {
				b.Fatal("wrong amount")
			}
			check(errors.Join(m.Close(ctx), os.Remove(path(i))))
		}
		b.ReportMetric(float64(held)/float64(b.N), "bytes/run")
	})
}
