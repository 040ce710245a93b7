package main

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"

	"github.com/telos/telos/internal/hugepages"
)

// firstCollection is the size of Go's memory, used or not, that a short run never
// reaches. Until then its collector is off.
const firstCollection = hugepages.HeapGarbage + 24<<20

// collector is how Go's collector is to run after that.
var collector struct {
	sync.Mutex
	started bool
	running bool // a machine is, so compiling is over
	percent int
	limit   int64
}

// startCollector collects seldom, since compiling is brief and makes much garbage.
// It does nothing if the user has taken charge of Go's collector.
func startCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	collector.percent, collector.limit = 400, math.MaxInt64
	debug.SetGCPercent(-1)
	debug.SetMemoryLimit(firstCollection)
	hugepages.AdviseHeap()
	afterEachCollection()
}

// compileGarbage is how much compiling may leave between collections, unless more than that is live.
const compileGarbage = 80 << 20

// afterEachCollection tunes the collector after the next one, and goes on doing so while compiling lasts.
func afterEachCollection() {
	runtime.AddCleanup(new(*int), func(struct{}) {
		collector.Lock()
		defer collector.Unlock()
		if !collector.running {
			live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
			metrics.Read(live)
			collector.percent = int(min(max(100*compileGarbage/(live[0].Value.Uint64()+1), 100), 400))
			afterEachCollection()
		}
		collector.started = true
		tuneCollector()
	}, struct{}{})
}

// collectForRunning keeps Go's garbage from doubling what the host holds for a machine.
func collectForRunning(limit int64) {
	collector.Lock()
	defer collector.Unlock()
	collector.running = true
	collector.percent, collector.limit = 200, min(limit, 1<<60)+48<<20
	tuneCollector()
}

// collectForLoading is for a command that keeps nearly all that it allocates.
func collectForLoading(limit int64) {
	collector.Lock()
	defer collector.Unlock()
	collector.percent, collector.limit = 400, min(limit, 1<<60)+48<<20
	tuneCollector()
}

func tuneCollector() {
	if collector.started {
		debug.SetGCPercent(collector.percent)
		debug.SetMemoryLimit(collector.limit)
	}
}
