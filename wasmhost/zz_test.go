package wasmhost_test

import (
	"context"
	"encoding/json"
	"github.com/telos/telos/wasmhost"
	"os"
	"testing"
)

func rule() string {
	p := os.Getenv("RULE")
	if p == "" {
		p = "../examples/pricing/rules.lisp"
	}
	return string(must(os.ReadFile(p)))
}

var zorder = must(os.ReadFile("/work/shared/cases/request/order.json"))

func BenchmarkZTenant(b *testing.B) {
	src := rule()
	ctx := context.Background()
	sharedEngine()
	one := func() {
		m := must(sharedEngine().Start(ctx, compile(b, "r.lisp", src), wasmhost.Config{}))
		check(b, m.Run(ctx))
		for range 5 {
			must(m.CallJSON(ctx, "decide", zorder))
		}
		b.ReportMetric(float64(m.Stats().Fuel), "fuel")
		m.Close(ctx)
	}
	one()
	for b.Loop() {
		one()
	}
}
func BenchmarkZKept(b *testing.B) {
	ctx := context.Background()
	m := prepare(b, "r.lisp", rule(), wasmhost.Config{})
	for range 20000 {
		must(m.CallJSON(ctx, "decide", zorder))
	}
	for b.Loop() {
		must(m.CallJSON(ctx, "decide", zorder))
	}
}
func BenchmarkZInterp(b *testing.B) {
	ctx := context.Background()
	m := prepare(b, "r.lisp", rule(), wasmhost.Config{Interpret: true})
	for b.Loop() {
		must(m.CallJSON(ctx, "decide", zorder))
	}
}
func BenchmarkZParse(b *testing.B) {
	ctx := context.Background()
	m := prepare(b, "r.lisp", "(de decide (x) 1)", wasmhost.Config{})
	for b.Loop() {
		must(m.CallJSON(ctx, "decide", zorder))
	}
}
func BenchmarkZFork(b *testing.B) {
	ctx := context.Background()
	p := prepare(b, "r.lisp", rule(), wasmhost.Config{})
	for b.Loop() {
		m := must(p.Fork(ctx))
		must(m.CallJSON(ctx, "decide", zorder))
		m.Close(ctx)
	}
}
func BenchmarkZStd(b *testing.B) {
	for b.Loop() {
		var v any
		json.Unmarshal(zorder, &v)
	}
}
