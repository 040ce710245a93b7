// Package text is the service for letter case and regular expressions. It keeps
// nothing for a machine, so forks and snapshots need know nothing of it.
package text

import (
	"unicode"
	"unicode/utf8"

	"github.com/telos/telos/ffi/boundary"
	"github.com/telos/telos/wasmhost/internal/service"
)

const callFuel = 20

type text struct {
	service.Stateless
	host service.Host
	fuel int64  // what the operation under way will be charged, unless it is cancelled
	out  []byte // kept only so that its room is used again
}

// New returns the service for one machine.
func New(host service.Host) service.Service { return &text{host: host} }

func (*text) Fork(host service.Host) (service.Service, error) { return New(host), nil }

// A span is a run of the guest's memory, as address<<32 | length.
type span int64

func (s span) address() int64 { return int64(uint32(s >> 32)) }
func (s span) length() int64  { return int64(uint32(s)) }

func (s *text) read(bytes span) []byte { return s.host.Read(bytes.address(), bytes.length()) }

func (s *text) Call(op int32, a, b, c, d, e int64) int64 {
	if op <= boundary.OpMatch && !s.host.Admit(0) {
		return boundary.Again
	}
	s.fuel = callFuel
	result := s.perform(op, a, b, c, d, e)
	if result != boundary.Again {
		s.host.Charge(s.fuel)
	}
	return result
}

func (s *text) perform(op int32, a, b, c, d, e int64) int64 {
	switch op {
	case boundary.OpUpper:
		return s.changeCase(unicode.UpperCase, span(a), b)
	case boundary.OpLower:
		return s.changeCase(unicode.LowerCase, span(a), b)
	case boundary.OpMatch:
		return s.match(span(a), span(b), c, span(d), min(e, boundary.MaxMatchWork))
	case boundary.OpPatternProblem:
		return s.explain(span(a), span(b))
	case boundary.OpGroupNamed:
		return s.groupNamed(span(a), span(b))
	case boundary.OpLayOut:
		return s.layOut(span(a), int(b))
	}
	service.Faultf("no operation on text has the number %d", op)
	return 0
}

func (s *text) changeCase(wanted int, piece span, to int64) int64 {
	if piece.length() > boundary.MaxCasePiece {
		service.Faultf("%d bytes are too many to change the case of", piece.length())
	}
	s.fuel += 2 * piece.length()
	out := s.out[:0]
	for rest := s.read(piece); len(rest) > 0; {
		r, n := utf8.DecodeRune(rest)
		switch {
		case r == utf8.RuneError:
			out = append(out, rest[:n]...)
		case wanted == unicode.UpperCase:
			out = utf8.AppendRune(out, unicode.ToUpper(r))
		default:
			out = utf8.AppendRune(out, unicode.ToLower(r))
		}
		rest = rest[n:]
	}
	s.out = out
	s.host.Write(to, out)
	return int64(len(out))
}
