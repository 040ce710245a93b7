package wasmhost

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/image"
	"github.com/telos/telos/internal/marshal"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/calls"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A PendingCall is one that a process of the program waits for.
type PendingCall struct {
	// ID is the same in a fork or a snapshot, and no later call has it.
	ID   int64
	Name string
	// Args are in the forms that package ffi lists.
	Args []any
	// Due is zero, but for a sleep. That is named "sleep", has its seconds as its argument, and needs no answer.
	Due time.Time
}

var (
	errWaitsInCallBack = errors.New("a call back from Go cannot wait for an answer")
	errCannotWait      = errors.New("the program was built by a release of Telos that cannot wait for an answer: compile it again")
)

// Pending returns the calls that wait for Answer, and the sleeps, oldest first. It returns none while the machine is busy.
func (m *Machine) Pending() (pending []PendingCall) {
	if m.lock() != nil {
		return nil
	}
	defer m.unlock()
	if m.services[service.Calls] == nil {
		return nil
	}
	for _, c := range m.calls().All() {
		if c.State != calls.Asked && c.State != calls.Sleeping {
			continue
		}
		d := m.decoder(c.Message)
		name, count, declared := marshal.ReadHeading(m.image, &m.funcs, d)
		p := PendingCall{ID: c.ID, Name: name}
		if c.State == calls.Sleeping {
			p.Due, declared = time.Unix(0, c.Due), nil
		}
		p.Args = marshal.ReadArguments(d, count, declared)
		pending = append(pending, p)
	}
	return pending
}

// Answer gives a pending call its value, or if failure is not nil an error for the program
// to handle. Resume then goes on. An answer that is refused changes nothing.
func (m *Machine) Answer(id int64, value any, failure error) error {
	if err := m.lock(); err != nil {
		return err
	}
	defer m.unlock()
	c := m.calls().Find(id)
	switch {
	case !m.calls().Made(id):
		return fmt.Errorf("no call has the ID %d", id)
	case c == nil || c.State == calls.Answered:
		return fmt.Errorf("call %d has already been answered, or dropped", id)
	case c.State == calls.Queued || c.State == calls.Started || c.State == calls.Splitting:
		return fmt.Errorf("call %d is answered by its own function", id)
	}
	name, _, declared := marshal.ReadHeading(m.image, &m.funcs, m.decoder(c.Message))
	if failure != nil {
		m.answerError(c, name, failure)
		return nil
	}
	var t *image.Type
	if declared != nil {
		t = marshal.Types(m.image.Types).At(declared.Result)
	}
	if c.State == calls.Sleeping || declared != nil && t == nil {
		t, value = nil, nil // a procedure takes no result
	}
	e := m.encoder()
	err := e.Append(t, value)
	if err == nil && !m.fits(int64(len(e.Data))) {
		err = ErrMemory
	}
	if err != nil {
		return fmt.Errorf("the answer to call %d, of %s: %w", id, name, asLimit(err))
	}
	m.calls().Answer(c, e.Data, nil)
	return nil
}

func (m *Machine) decoder(message []byte) *marshal.Decoder {
	return &marshal.Decoder{Reader: wire.NewReader(message), Types: m.image.Types, Room: m.messageRoom()}
}

func (m *Machine) encoder() *marshal.Encoder {
	return &marshal.Encoder{Types: m.image.Types, Room: m.messageRoom(), JSON: true}
}

func (m *Machine) answerError(c *calls.Call, name string, err error) {
	m.calls().Answer(c, wire.AppendText(nil, wire.Error, name+": "+err.Error()), err)
}

// makePending replies to a call, with that message, whose function has returned ErrPending.
func (m *Machine) makePending(name string, message []byte) {
	switch {
	case m.nesting > 0:
		m.replyError(name, errWaitsInCallBack)
	case !m.hasMailbox():
		m.replyError(name, errCannotWait)
	default:
		m.replyLater(m.calls().Add(calls.Asked, message, 0))
	}
}

func (m *Machine) replyLater(c *calls.Call) {
	var e marshal.Encoder
	m.compose(&e)
	m.post(wire.Head{Kind: wire.Opaque, N: c.ID}.Append(e.Data))
}

// sleep answers boundary.OpSleep.
func (m *Machine) sleep(nanoseconds int64) int64 {
	if m.nesting > 0 {
		return boundary.Refused
	}
	call := wire.AppendText(wire.AppendList(nil, 2), wire.String, "sleep")
	call = wire.FloatHead(time.Duration(nanoseconds).Seconds()).Append(call)
	now := time.Now().UnixNano()
	return m.calls().Add(calls.Sleeping, call, now+min(max(nanoseconds, 0), math.MaxInt64-now)).ID
}

// takeAnswer answers boundary.OpTakeAnswer.
func (m *Machine) takeAnswer(id int64) int64 {
	m.gatherAnswers(m.ctx)
	switch c := m.calls().Find(id); {
	case c == nil:
		return boundary.Refused
	case c.State != calls.Answered:
		return 0
	default:
		if m.inbox = c.Message; len(c.Message) > 0 && wire.Kind(c.Message[0]) == wire.Error {
			m.funcError = c.Err
		}
		m.calls().Remove(c)
		return 1
	}
}

// gatherAnswers takes in those that the host gives by itself: of sleeps, and of concurrent functions.
func (m *Machine) gatherAnswers(ctx context.Context) {
	if m.calls().Count(calls.Sleeping) > 0 && calls.DelegationOf(ctx) == nil {
		m.calls().Wake(time.Now().UnixNano())
	}
	m.takeResults()
	m.startQueued(ctx)
}

// hasNews reports whether there is an answer that the guest has yet to hear of.
func (m *Machine) hasNews() bool { return m.services[service.Calls] != nil && m.calls().HasNews() }

// awaitAnswer answers boundary.Pending, and reports whether the guest may be entered again. If not, it sets m.pause.
//
// It waits for concurrent functions. It waits for a sleep unless the embedder has a call
// to answer, and so is to get ErrPending; but then too if it is patient, which a Resume that
// brought no answer is, once. So a loop of Resume always gets on.
func (m *Machine) awaitAnswer(ctx context.Context, patient *bool) bool {
	s := m.calls()
	if m.gatherAnswers(ctx); s.HasNews() || ctx.Err() != nil {
		*patient = false
		return true
	}
	due := s.NextDue()
	if calls.DelegationOf(ctx) != nil {
		due = nil
	}
	if s.Count(calls.Started)+s.Count(calls.Queued) == 0 {
		if due == nil || s.Count(calls.Asked) > 0 && !*patient {
			m.pause = ErrPending
			return false
		}
		if runtime.GOOS != "js" && !m.maySleep(ctx, time.Until(time.Unix(0, due.Due))) {
			if m.pause = ErrFuel; m.item.depth > 0 {
				m.pause = errItemSleeps
			}
			return false
		}
	}
	if runtime.GOOS == "js" { // no timer fires while a guest has the browser's one thread, so the guest keeps asking
		return true
	}
	var alarm <-chan time.Time
	if due != nil {
		timer := time.NewTimer(time.Until(time.Unix(0, due.Due)))
		defer timer.Stop()
		alarm = timer.C
	}
	select {
	case <-alarm:
		*patient = false
	case <-m.requests.wake:
	case <-ctx.Done():
	}
	return true
}

// maySleep keeps a limit on fuel a limit on time, where there is no deadline to do that. A machine's
// sleeps are not charged, but may together take only as long as the fuel that it has left could.
func (m *Machine) maySleep(ctx context.Context, d time.Duration) bool {
	if _, bounded := ctx.Deadline(); bounded || m.fuelLimit == math.MaxInt64 {
		return true
	}
	units := max(int64(d/slowestUnit), 0)
	if m.timeSlept().Add(units) > m.fuelLeft() {
		m.slept.Add(-units)
		return false
	}
	return true
}

func (m *Machine) timeSlept() *atomic.Int64 {
	if m.slept == nil {
		m.slept = new(atomic.Int64)
	}
	return m.slept
}

// dropCalls follows a computation that has not ended well. The guest has ended the processes that waited.
func (m *Machine) dropCalls() {
	if m.services[service.Calls] != nil {
		m.stopWorkers()
		m.dropPausedItem()
		m.calls().Clear()
	}
}
