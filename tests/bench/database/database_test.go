//go:build unix

// Package database measures the database. Times are the process's processor
// time, with Go's collector; but a commit's is by the clock.
package database

import (
	_ "embed"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/telos/telos/lang"
	"github.com/telos/telos/wasmhost"
)

//go:embed edges.tel
var edges string

func must[T any](b *testing.B) func(T, error) T {
	return func(v T, err error) T {
		b.Helper()
		if err != nil {
			b.Fatal(err)
		}
		return v
	}
}

type bench struct {
	*testing.B
	n       int
	engine  *wasmhost.Engine
	program *lang.Program
}

func atEachSize(b *testing.B, run func(bench)) {
	program := must[*lang.Program](b)(lang.Compile(lang.Source{Name: "edges.tel", Text: edges}))
	engine := must[*wasmhost.Engine](b)(wasmhost.NewEngine(b.Context()))
	defer engine.Close(b.Context())
	for _, n := range []int{100_000, 1_000_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			run(bench{b, n, engine, program})
			b.ReportMetric(0, "ns/op")
		})
	}
}

func (b bench) start(file string) *wasmhost.Machine {
	config := wasmhost.Config{Database: file, Limits: wasmhost.Limits{Memory: 1 << 30}}
	return must[*wasmhost.Machine](b.B)(b.engine.Start(b.Context(), b.program, config))
}

func (b bench) call(m *wasmhost.Machine, name string, args ...any) any {
	return must[any](b.B)(m.Call(b.Context(), name, args...))
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// report gives the nanoseconds that run takes for each of n operations.
func (b bench) report(unit string, n int, run func()) float64 {
	runtime.GC()
	start := processorTime()
	run()
	each := float64(processorTime()-start) / float64(n)
	b.ReportMetric(each, unit)
	return each
}

func heapBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func BenchmarkStoreAndFind(b *testing.B) {
	atEachSize(b, func(b bench) {
		m := b.start("")
		defer m.Close(b.Context())
		var sum any
		heap, accounted := heapBytes(), m.Stats().Memory
		store := b.report("ns/store", b.n, func() { b.call(m, "fill", b.n) })
		b.ReportMetric(float64(heapBytes()-heap)/float64(b.n), "B/object")
		b.ReportMetric(float64(m.Stats().Memory-accounted)/float64(b.n), "accounted-B/object")
		find := b.report("ns/find", b.n, func() { sum = b.call(m, "search", b.n) })
		b.report("ns/step", b.n, func() { b.call(m, "scan") })

		out, err := exec.Command("swipl", "-O", "edges.pl", strconv.Itoa(b.n)).Output()
		if err != nil {
			b.Log("no comparison with SWI-Prolog: ", err)
			return
		}
		var fill, search float64
		var want int64
		if _, err := fmt.Sscan(string(out), &fill, &search, &want); err != nil || sum != want {
			b.Fatalf("our sum is %v, and SWI-Prolog prints %s", sum, out)
		}
		b.ReportMetric(store*float64(b.n)/1e9/fill, "store/swipl")
		b.ReportMetric(find*float64(b.n)/1e9/search, "find/swipl")
		b.ReportMetric((store+find)*float64(b.n)/1e9/(fill+search), "both/swipl")
	})
}

func BenchmarkContexts(b *testing.B) {
	const contexts, depth, reads = 100_000, 1000, 2_000_000
	atEachSize(b, func(b bench) {
		m := b.start("")
		defer m.Close(b.Context())
		b.call(m, "fill", b.n)
		b.report("ns/context", contexts, func() { b.call(m, "branch", contexts) })
		read := func(unit string, depth int, changing bool) {
			b.call(m, "descend", depth, changing)
			b.report(unit, reads, func() { b.call(m, "reread", reads) })
		}
		read("ns/root-read", 0, false)
		read("ns/inherited-read", depth, false)
		read("ns/changed-read", depth, true)
		b.report("ns/fork", 100, func() {
			for range 100 {
				child := must[*wasmhost.Machine](b.B)(m.Fork(b.Context()))
				b.call(child, "touch", 1+b.n/2)
				_ = child.Close(b.Context())
			}
		})
	})
}

func BenchmarkFile(b *testing.B) {
	const commits = 200
	atEachSize(b, func(b bench) {
		file := filepath.Join(b.TempDir(), "edges.db")
		m := b.start(file)
		b.report("ms/store-and-commit-all", 1e6, func() { b.call(m, "fill", b.n) })
		_ = m.Close(b.Context())
		b.report("ms/open", 1e6, func() { m = b.start(file) })
		defer m.Close(b.Context())
		b.report("ms/first-find", 1e6, func() { b.call(m, "look", 1) })
		start := time.Now()
		for i := range commits {
			b.call(m, "touch", 1+i*7919%b.n)
		}
		b.ReportMetric(float64(time.Since(start).Microseconds())/commits, "µs/commit-one")
	})
}
