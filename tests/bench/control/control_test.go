// Package control measures TELOS's generators, events and processes, one
// operation at a time: go test -C tests/bench ./control -bench .
package control

import (
	_ "embed"
	"testing"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

//go:embed control.tel
var source string

func start(t testing.TB) *wasmhost.Machine {
	t.Helper()
	program, err := lang.Compile(lang.Source{Name: "control.tel", Text: source})
	check(t, err)
	engine, err := wasmhost.NewEngine(t.Context())
	check(t, err)
	m, err := engine.Start(t.Context(), program, wasmhost.Config{})
	check(t, err)
	t.Cleanup(func() { check(t, engine.Close(t.Context())) })
	return m
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// repeat has the program do an operation n times, and count them.
func repeat(t testing.TB, m *wasmhost.Machine, operation string, n int) {
	t.Helper()
	done, err := m.Call(t.Context(), operation, n)
	if check(t, err); done != int64(n) {
		t.Fatalf("%s did %v of %d", operation, done, n)
	}
}

func BenchmarkControl(b *testing.B) {
	for _, operation := range []string{"steps", "continues", "scopes", "signals", "escapes", "clones"} {
		b.Run(operation, func(b *testing.B) {
			m := start(b)
			b.ResetTimer()
			repeat(b, m, operation, b.N)
		})
	}
}

// BenchmarkProcesses reports the machine's peak memory for each of 100,000
// processes that have run and are suspended.
func BenchmarkProcesses(b *testing.B) {
	const live = 100_000
	m := start(b)
	repeat(b, m, "crowd", live)
	peak := m.Stats().Memory
	for b.Loop() {
		repeat(b, m, "crowd", live)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*live), "ns/process")
	b.ReportMetric(float64(peak)/live, "B/process")
}
