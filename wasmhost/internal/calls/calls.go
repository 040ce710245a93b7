// Package calls is the service that keeps a program's calls of Go functions which
// have no answer yet, so that they survive a fork and a snapshot.
package calls

import (
	"bytes"

	"github.com/telos/telos/internal/codec"
	"github.com/telos/telos/wasmhost/internal/service"
)

// A Service is one machine's.
type Service struct {
	service.Stateless
	host service.Host
	// unmade is the message of a call that a deadline cut short, which the guest still waits for.
	unmade []byte
}

// New returns the service for one machine.
func New(host service.Host) service.Service { return &Service{host: host} }

// Call performs an operation of the guest's.
func (s *Service) Call(op int32, _, _, _, _, _ int64) int64 {
	service.Faultf("messages have no operation %d", op)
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

// Fork returns a copy for another machine.
func (s *Service) Fork(host service.Host) (service.Service, error) {
	return &Service{host: host, unmade: s.unmade}, nil
}

// Save writes the calls.
func (s *Service) Save(w *codec.Writer) { w.Bytes(s.unmade) }

// Load reads what Save wrote.
func (s *Service) Load(r *codec.Reader) error {
	if message := r.Bytes(); len(message) > 0 {
		s.SetUnmade(message)
	}
	return nil
}
