// Package calls is the service that keeps a program's calls of Go functions which
// have no answer yet, so that they survive a fork and a snapshot. A sleep is such a call too.
package calls

import (
	"bytes"
	"cmp"
	"container/heap"
	"maps"
	"slices"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/internal/wire"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A State says what a call waits for.
type State uint8

// The states.
const (
	Asked     State = iota // the embedder's answer
	Queued                 // a goroutine in which to make it
	Started                // that goroutine; in a copy of the machine it is Queued again
	Sleeping               // its time
	Answered               // the guest, to take the reply
	Splitting              // the forks of PARALLEL; see Split
	states
)

// A Call is one that the guest has been told to wait for.
type Call struct {
	ID    int64
	State State
	// Message is the guest's, or once the call is Answered the reply. It is never changed in place.
	Message []byte
	// Due is when a sleep ends, in nanoseconds since 1970.
	Due int64
	// Err is the error that the reply tells of. A snapshot keeps only its text.
	Err error

	task int64 // the guest's number for what waits
}

// callBytes is what a call takes beside its message.
const callBytes = 160

// A Service is one machine's.
type Service struct {
	service.Stateless
	host service.Host
	// unmade is the message of a call that a deadline cut short, which the guest still waits for.
	unmade []byte

	lastID int64
	calls  map[int64]*Call
	count  [states]int
	// These may hold calls that have since left the state, which are passed over.
	queued   []*Call // oldest first
	sleeping sleepers
	answered []*Call // those that the guest has not been told of, in order of answer
}

// New returns the service for one machine.
func New(host service.Host) service.Service { return &Service{host: host, calls: map[int64]*Call{}} }

// Call performs an operation of the guest's. The machine itself answers those that need more than this service.
func (s *Service) Call(op int32, a, b, _, _, _ int64) int64 {
	if op != boundary.OpAwait {
		service.Faultf("messages have no operation %d", op)
	}
	if c := s.calls[a]; c != nil {
		c.task = b
	}
	return 0
}

// SetUnmade keeps a copy of a call, to be made again when the machine resumes.
func (s *Service) SetUnmade(message []byte) {
	s.host.Account(int64(len(message) - len(s.unmade)))
	s.unmade = bytes.Clone(message)
}

// TakeUnmade returns that call and forgets it, or returns nil.
func (s *Service) TakeUnmade() []byte {
	message := s.unmade
	s.SetUnmade(nil)
	return message
}

// Add keeps a new call, with a copy of its message. Due is for one that is Sleeping.
func (s *Service) Add(state State, message []byte, due int64) *Call {
	s.lastID++
	c := &Call{ID: s.lastID, State: state, Message: bytes.Clone(message), Due: due}
	s.host.Account(callBytes + int64(len(message)))
	s.insert(c)
	return c
}

func (s *Service) insert(c *Call) {
	s.calls[c.ID] = c
	s.count[c.State]++
	switch c.State {
	case Queued:
		s.queued = append(s.queued, c)
	case Sleeping:
		heap.Push(&s.sleeping, c)
	case Answered:
		s.answered = append(s.answered, c)
	}
}

// Move gives a call another state.
func (s *Service) Move(c *Call, state State) {
	s.count[c.State]--
	c.State = state
	s.insert(c)
}

// Answer gives a call its reply, which it keeps, and the error that the reply tells of, if any.
func (s *Service) Answer(c *Call, reply []byte, err error) {
	s.host.Account(int64(len(reply) - len(c.Message)))
	c.Message, c.Err = reply, err
	s.Move(c, Answered)
}

// Find returns the call with that ID, or nil.
func (s *Service) Find(id int64) *Call { return s.calls[id] }

// Made reports whether a call has ever had that ID.
func (s *Service) Made(id int64) bool { return id > 0 && id <= s.lastID }

// Count returns how many calls are in a state.
func (s *Service) Count(state State) int { return s.count[state] }

// Len returns how many calls there are.
func (s *Service) Len() int { return len(s.calls) }

// All returns the calls, oldest first.
func (s *Service) All() []*Call {
	return slices.SortedFunc(maps.Values(s.calls), func(a, b *Call) int { return cmp.Compare(a.ID, b.ID) })
}

// first drops the calls at the start of a list that are gone or in another state, and returns the next, or nil.
func (s *Service) first(list *[]*Call, state State) *Call {
	for ; len(*list) > 0; *list = (*list)[1:] {
		if c := (*list)[0]; c.State == state && s.calls[c.ID] == c {
			return c
		}
		(*list)[0] = nil
	}
	return nil
}

// NextQueued returns the call that has been Queued longest, or nil.
func (s *Service) NextQueued() *Call { return s.first(&s.queued, Queued) }

// NextDue returns the sleep that ends soonest, or nil.
func (s *Service) NextDue() *Call {
	for len(s.sleeping) > 0 {
		if c := s.sleeping[0]; c.State == Sleeping {
			return c
		}
		heap.Pop(&s.sleeping)
	}
	return nil
}

// Wake answers the sleeps that have ended by now.
func (s *Service) Wake(now int64) {
	for c := s.NextDue(); c != nil && c.Due <= now; c = s.NextDue() {
		s.Answer(c, wire.Head{}.Append(nil), nil)
	}
}

// HasNews reports whether there is an answer that the guest has not been told of.
func (s *Service) HasNews() bool { return s.first(&s.answered, Answered) != nil }

// TakeNews answers boundary.OpAnswered.
func (s *Service) TakeNews() int64 {
	c := s.first(&s.answered, Answered)
	switch {
	case c != nil:
		s.answered[0], s.answered = nil, s.answered[1:]
		return c.task
	case s.count[Answered] == len(s.calls):
		return boundary.NoneWaits
	default:
		return boundary.NoAnswer
	}
}

// Remove forgets a call.
func (s *Service) Remove(c *Call) {
	s.host.Account(-callBytes - int64(len(c.Message)))
	s.count[c.State]--
	delete(s.calls, c.ID)
	s.first(&s.answered, Answered)
}

// Clear forgets every call.
func (s *Service) Clear() {
	for _, c := range s.calls {
		s.Remove(c)
	}
	s.queued, s.sleeping, s.answered = nil, nil, nil
}
