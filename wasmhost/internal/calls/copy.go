package calls

import (
	"bytes"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/wasmhost/internal/service"
)

// inOrder calls visit with a copy of each call as another machine is to have it, and
// whether it is an answer that the guest has been told of. Those that it has not come last, in their order.
func (s *Service) inOrder(visit func(c Call, told bool)) {
	news := map[*Call]bool{}
	for _, c := range s.answered {
		news[c] = true
	}
	for _, c := range s.All() {
		copied := *c
		if c.State == Started {
			copied.State = Queued
		}
		if !news[c] {
			visit(copied, c.State == Answered)
		}
	}
	for _, c := range s.answered {
		if s.calls[c.ID] == c {
			visit(*c, false)
		}
	}
}

func (s *Service) restore(c Call, told bool) {
	if s.insert(&c); told {
		s.answered = s.answered[:len(s.answered)-1]
	}
}

// Fork returns a copy for another machine.
func (s *Service) Fork(host service.Host) (service.Service, error) {
	child := &Service{host: host, unmade: s.unmade, lastID: s.lastID, calls: make(map[int64]*Call, len(s.calls))}
	s.inOrder(child.restore)
	return child, nil
}

// Save writes the calls.
func (s *Service) Save(w *codec.Writer) {
	w.Bytes(s.unmade)
	w.Int(s.lastID)
	w.Count(len(s.calls))
	s.inOrder(func(c Call, told bool) {
		w.Int(c.ID)
		w.Int(int64(c.State))
		w.Bytes(c.Message)
		w.Int(c.Due)
		w.Int(c.task)
		w.Bool(told)
	})
}

// Load reads what Save wrote.
func (s *Service) Load(r *codec.Reader) error {
	if message := r.Bytes(); len(message) > 0 {
		s.SetUnmade(message)
	}
	s.lastID = r.Below(1 << 62)
	for range r.Count() {
		c := Call{ID: r.Int(), State: State(r.Below(int64(states))), Message: bytes.Clone(r.Bytes()), Due: r.Int(), task: r.Int()}
		told := r.Bool()
		if !r.Check(s.Made(c.ID) && s.calls[c.ID] == nil && c.State != Started && (!told || c.State == Answered)) {
			break
		}
		s.host.Account(callBytes + int64(len(c.Message)))
		s.restore(c, told)
	}
	return nil
}
