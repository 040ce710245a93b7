package database

import (
	"iter"
	"math"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/codec"
)

// A task is a long operation, run as a coroutine. Between its steps the guest may
// be answered with boundary.Again, and so be paused, copied or aborted. A copy of the
// machine has only the task's record: it starts the task again, unless that had made
// its change, and is not charged twice.
type task struct {
	request    string // by which the guest's next try finds it
	work, paid int64  // fuel
	done       bool
	outcome

	resume func() (struct{}, bool) // nil unless it is under way
	stop   func()
	pause  func()
}

type outcome struct {
	result  int64
	answer  []byte
	batches [][]byte
	err     error
}

// dropped is the panic that unwinds a task.
type dropped struct{}

// start makes t the task under way. There must be no other.
func (s *Service) start(t *task, run func() outcome) {
	db := s.db
	s.running, t.work = t, 0
	t.resume, t.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if r := recover(); r != nil && r != (dropped{}) {
				panic(r)
			}
		}()
		t.pause = func() {
			if !yield(struct{}{}) {
				panic(dropped{})
			}
		}
		db.pause = t.pause
		t.outcome, t.done = run(), true
	})
}

// step runs the task under way until it pauses or ends.
func (s *Service) step() {
	t, db := s.running, s.db
	db.pause, db.work = t.pause, 0
	t.resume()
	t.work, db.pause = t.work+db.work, nil
	if s.Settle(); t.done {
		s.drop()
	}
}

// drop ends the task under way, if there is one.
func (s *Service) drop() {
	if t := s.running; t != nil {
		t.stop()
		t.resume, t.stop, t.pause, s.running = nil, nil, nil, nil
		s.db.held, s.db.indivisible, s.db.changing = 0, false, false
	}
}

// mend takes the task under way past any indivisible stretch, unless the machine
// is cancelled first and heed is set. It reports whether it did.
func (s *Service) mend(heed bool) bool {
	for s.db.indivisible {
		if heed && s.host.Cancelled() {
			return false
		}
		s.step()
	}
	return true
}

// rest leaves the database whole, and with no task under way.
func (s *Service) rest() {
	if s.running != nil {
		s.mend(false)
		s.drop()
	}
}

// perform runs a long operation for the guest, or goes on with it.
func (s *Service) perform(op int32, request []byte, run func() outcome) int64 {
	if s.asked == nil || len(s.asked.request) != 4+len(request) || le.Uint32([]byte(s.asked.request[:4])) != uint32(op) || s.asked.request[4:] != string(request) {
		s.asked = &task{request: string(le.AppendUint32(nil, uint32(op))) + string(request)}
	}
	t := s.asked
	if !t.done && s.running != t {
		s.drop()
		s.start(t, run)
	}
	for {
		if t.work > t.paid {
			s.host.Charge(t.work - t.paid)
			t.paid = t.work
		}
		if t.done {
			break
		}
		if t.work > 0 && !s.host.Admit(s.db.held) || s.host.Cancelled() {
			return boundary.Again
		}
		s.step()
	}
	s.asked = nil
	if t.batches != nil && t.err == nil {
		s.setBatches(t.batches)
	}
	if t.answer != nil && t.err == nil {
		s.host.Give(t.answer)
		return s.conclude(int64(len(t.answer)), nil)
	}
	return s.conclude(t.result, t.err)
}

// postpone starts a chore, and leaves it to the next operation to finish.
func (s *Service) postpone(c chore) {
	s.start(&task{}, func() outcome {
		s.db.indivisibly(func() { s.db.require(0, c) })
		return outcome{}
	})
	s.step()
}

// Do runs work for the host itself, which costs no fuel. Between steps it calls check with
// the bytes that the work has gathered, and an error from that ends it.
func (s *Service) Do(check func(held int64) error, work func(*DB) error) error {
	for s.db.indivisible {
		if err := check(0); err != nil {
			return err
		}
		s.step()
	}
	s.drop()
	t := &task{}
	s.start(t, func() outcome { return outcome{err: work(s.db)} })
	for s.step(); !t.done; s.step() {
		if s.db.indivisible && s.db.changing {
			continue // the caller must know whether it was made
		}
		if err := check(s.db.held); err != nil {
			if !s.db.indivisible {
				s.drop()
			}
			return err
		}
	}
	return t.err
}

// record returns what a copy of the machine is to know of t, which may be nil.
// A task that has only read the database is done again.
func (t *task) record() *task {
	if t == nil {
		return nil
	}
	r := &task{request: t.request, paid: t.paid}
	if t.done && t.answer == nil && t.batches == nil && t.err == nil {
		r.done, r.work, r.result = true, t.work, t.result
	}
	return r
}

func (t *task) save(w *codec.Writer) {
	if w.Bool(t != nil); t != nil {
		w.Text(t.request)
		w.Int(t.work)
		w.Int(t.paid)
		w.Bool(t.done)
		w.Int(t.result)
	}
}

func loadTask(r *codec.Reader) *task {
	if !r.Bool() {
		return nil
	}
	return &task{request: r.Text(), work: r.Below(math.MaxInt64), paid: r.Below(math.MaxInt64), done: r.Bool(), outcome: outcome{result: r.Int()}}
}
