package compiler

import (
	"context"
	"crypto/sha256"
	"fmt"
	"runtime"
	"sync"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/diskcache"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/lang/lisp"
)

// A batch has earned compiling when its functions have been interpreted for about
// a quarter of the time that compiling takes. Work is counted in the guest's turns.
const (
	leastWork   = 20_000
	workPerByte = 5 // of the message
)

// maxTallies is how many batches each of the two generations of tallies holds.
const maxTallies = 4096

// A Memo may keep entries, which never change, by a hash of all that they depend on.
type Memo interface {
	Get(key diskcache.Key) []byte // or nil
	Put(key diskcache.Key, entry []byte)
}

// A Workshop compiles batches for all of an engine's machines, on goroutines of its
// own. Machines of one program offer the same batches, so their work counts together
// and one compile serves them all.
type Workshop struct {
	mode    int64 // the answer to boundary.OpCompileMode
	memo    Memo
	prepare func(context.Context, []byte) error
	ctx     context.Context
	stop    context.CancelFunc
	benches chan struct{} // holds a token for each job that is being worked on

	mu            sync.Mutex
	jobs          map[diskcache.Key]*job // those not yet done
	tally, former map[diskcache.Key]int64
}

// NewWorkshop takes the function that makes machine code of a module, so that linking need not.
func NewWorkshop(mode int64, memo Memo, prepare func(context.Context, []byte) error) *Workshop {
	w := &Workshop{
		mode: mode, memo: memo, prepare: prepare, jobs: map[diskcache.Key]*job{},
		benches: make(chan struct{}, max(1, runtime.GOMAXPROCS(0)/2)),
	}
	w.ctx, w.stop = context.WithCancel(context.Background())
	return w
}

// Close drops the jobs, and does not wait for them.
func (w *Workshop) Close() { w.stop() }

// forTests reports whether each batch is compiled as soon as it is offered.
func (w *Workshop) forTests() bool { return w.mode != boundary.CompileBusy }

// An order is all that a batch's code depends on. It never changes.
type order struct {
	core            *lisp.Core
	message         []byte
	staticAt, table uint32
	room            int64
	key             diskcache.Key
}

func newOrder(core *lisp.Core, message []byte, staticAt, table uint32, room int64) *order {
	data := append(fmt.Appendln(nil, core.Name, staticAt, table, room), message...)
	return &order{core, data[len(data)-len(message):], staticAt, table, room, sha256.Sum256(data)}
}

// A job is the compiling of an order.
type job struct {
	done  chan struct{} // closed once the rest is set
	batch batch
	err   error
}

func (j *job) isDone() bool {
	select {
	case <-j.done:
		return true
	default:
		return false
	}
}

// recall returns a finished job if the memo has the code, and otherwise nil.
func (w *Workshop) recall(o *order) *job {
	made, err := readBatch(w.memo.Get(o.key))
	if err != nil {
		return nil
	}
	j := &job{done: make(chan struct{}), batch: made}
	close(j.done)
	return j
}

// credit counts work towards an order, and returns its job once it has earned one.
func (w *Workshop) credit(o *order, work int64) *job {
	j, isNew := w.jobFor(o, work)
	if isNew {
		go w.run(j, o)
	}
	// In a browser no other goroutine runs until the guest returns.
	if j != nil && (w.forTests() || runtime.GOOS == "js") {
		<-j.done
	}
	return j
}

func (w *Workshop) jobFor(o *order, work int64) (j *job, isNew bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if j = w.jobs[o.key]; j != nil {
		return j, false
	}
	if w.tally == nil || len(w.tally) >= maxTallies {
		w.former, w.tally = w.tally, map[diskcache.Key]int64{}
	}
	needed := leastWork + workPerByte*int64(len(o.message))
	w.tally[o.key] = min(max(w.tally[o.key], w.former[o.key])+min(max(work, 0), needed), needed)
	if w.tally[o.key] < needed && !w.forTests() {
		return nil, false
	}
	j = &job{done: make(chan struct{})}
	w.jobs[o.key] = j
	return j, true
}

func (w *Workshop) run(j *job, o *order) {
	w.benches <- struct{}{}
	if j.batch, j.err = readBatch(w.memo.Get(o.key)); j.err != nil {
		j.batch, j.err = w.compile(o)
	}
	<-w.benches
	w.mu.Lock()
	if delete(w.jobs, o.key); j.err != nil { // it must earn another try
		delete(w.tally, o.key)
		delete(w.former, o.key)
	}
	w.mu.Unlock()
	close(j.done)
}

func (w *Workshop) compile(o *order) (b batch, err error) {
	if err := w.ctx.Err(); err != nil {
		return b, err
	}
	message, err := wire.Decode(o.message)
	if err == nil {
		b.unit, b.answer, err = o.core.CompileBatch(&message, o.staticAt, o.table, o.room)
	}
	if err == nil {
		err = w.prepare(w.ctx, b.unit.Wasm)
	}
	if err == nil {
		w.memo.Put(o.key, b.encoded())
	}
	return b, err
}
